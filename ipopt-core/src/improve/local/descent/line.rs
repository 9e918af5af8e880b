//! A line search along a ray that is projected onto the bounds. Each sweep tries eight steps.

use ipopt_interval::lanes::LANES;

use crate::improve::local::oracle::Oracle;
use crate::linalg::refill;

/// The first steps tried. 3 is exact for a Newton step on a quartic.
const FIRST_STEPS: [f64; LANES] = [1.0 / 256.0, 1.0 / 64.0, 1.0 / 16.0, 0.25, 0.5, 1.0, 1.75, 3.0];

/// The ratio of neighbouring steps when the first ones were all too long or too short.
const RATIO: f64 = 4.0;

/// A best step below this shows a poor model, so a closer look is cheaper than a new direction.
const POOR_STEP: f64 = 0.2;

/// The most sweeps for one ray.
const MOST_SWEEPS: usize = 12;

#[derive(Default)]
pub struct LineSearch {
    /// Steps and their values, in order of step.
    samples: Vec<(f64, f64)>,
}

impl LineSearch {
    /// Moves `x` to the best point found along `direction`, and returns its value. `value` and
    /// `slope` are those at `x`.
    pub fn search(
        &mut self,
        oracle: &mut Oracle,
        x: &mut [f64],
        direction: &[f64],
        value: f64,
        slope: f64,
    ) -> f64 {
        let negligible = oracle.negligible(value);
        refill(&mut self.samples, [(0.0, value)]);
        let mut steps = FIRST_STEPS;
        // Landing on the first bound in the way keeps the iterates from creeping up to it.
        let blocked = oracle.room(x, direction);
        if blocked < 1.0 {
            steps[LANES - 2] = blocked * (1.0 + 4.0 * f64::EPSILON);
        }
        let (mut best, mut corners, mut shortest) = (0, None, FIRST_STEPS[0]);
        for _ in 0..MOST_SWEEPS {
            let before = self.samples[best].1;
            oracle.sample(|i| steps.map(|step| x[i] + step * direction[i]));
            for (lane, step) in steps.into_iter().enumerate() {
                if let Err(place) = self.samples.binary_search_by(|old| old.0.total_cmp(&step)) {
                    self.samples.insert(place, (step, oracle.value(lane)));
                }
            }
            best = (0..self.samples.len())
                .fold(0, |best, k| if self.samples[k].1 < self.samples[best].1 { k } else { best });
            let (step, least) = self.samples[best];
            if oracle.out_of_time() {
                break;
            } else if best == 0 {
                if -slope * shortest <= negligible {
                    break;
                }
                steps = std::array::from_fn(|lane| shortest / RATIO.powi(lane as i32 + 1));
                shortest = steps[LANES - 1];
            } else if best + 1 == self.samples.len() {
                steps = std::array::from_fn(|lane| step * (1 << (2 * lane)) as f64 * 1.5);
            } else {
                // Next to undefined points the chords say nothing, so one closer look must do.
                let at_edge = self.samples[best + 1].1.is_infinite();
                let is_poor = step < POOR_STEP && step != steps[LANES - 2];
                let closer = corners.map_or(is_poor, |corners: [f64; 2]| corners.contains(&step));
                if !closer || before - least <= negligible || at_edge && corners.is_some() {
                    break;
                }
                let guesses = [self.corner(best - 1), self.corner(best)];
                let (left, right) = (self.samples[best - 1].0, self.samples[best + 1].0);
                steps = std::array::from_fn(|lane| {
                    left + (right - left) * (lane + 1) as f64 / (LANES - 1) as f64
                });
                steps[LANES - 2..].copy_from_slice(&guesses);
                corners = Some(guesses);
            }
        }
        let (step, least) = self.samples[best];
        if best > 0 {
            (0..x.len()).for_each(|i| x[i] = oracle.clamp(i, x[i] + step * direction[i]));
        }
        least
    }

    /// Where a kink between samples `k` and `k + 1` would be: the chords on either side meet there.
    fn corner(&self, k: usize) -> f64 {
        let ((left, at_left), (right, at_right)) = (self.samples[k], self.samples[k + 1]);
        let chord = |k: usize| {
            let pair = self.samples.get(k..k.saturating_add(2));
            pair.map_or(f64::NAN, |s| (s[1].1 - s[0].1) / (s[1].0 - s[0].0))
        };
        let (falling, rising) = (chord(k.wrapping_sub(1)), chord(k + 1));
        let corner = left + (at_right - at_left - rising * (right - left)) / (falling - rising);
        if left < corner && corner < right { corner } else { 0.5 * (left + right) }
    }
}
