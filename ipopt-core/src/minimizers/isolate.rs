//! Proves that a cluster holds exactly one stationary point (Kearfott 1992, Theorem 2.2).

use ipopt_interval::Interval;

use super::Minimizer;
use crate::contract::newton::Newton;
use crate::instance::Instance;
use crate::verify::Roots;

/// The proof needs room around the point, so each side grows by these shares of its width and of
/// its magnitude (or of 1). More room widens the Hessian's enclosure, and so weakens the test.
const ROOM: [f64; 2] = [0.25, 1e-12];

/// The most steps that narrow a proved box. Convergence is quadratic, so few are ever made.
const MOST_STEPS: usize = 12;

/// The cluster in `hull`, narrowed to its stationary point if that is proved unique. There is none
/// if Newton proves that it holds no minimizer.
pub fn isolate(instance: &Instance, newton: &mut Newton, hull: Vec<Interval>) -> Option<Minimizer> {
    let unproved = |bounds| Some(Minimizer { bounds, isolated: false });
    let Some((mut bounds, unknowns)) = inflate(instance, &hull) else { return unproved(hull) };
    if unknowns.is_empty() || instance.out_of_time() {
        return unproved(hull);
    }
    match newton.isolate(&mut bounds, &unknowns) {
        Roots::None => return None,
        Roots::Unknown => return unproved(hull),
        Roots::One => {}
    }
    for _ in 0..MOST_STEPS {
        let before = bounds.clone();
        newton.isolate(&mut bounds, &unknowns);
        if bounds == before {
            break;
        }
    }
    let meets = bounds.iter().zip(&hull).all(|(x, &hull)| !x.intersect(hull).is_empty());
    meets.then_some(Minimizer { bounds, isolated: true })
}

/// A box around `hull` and its unknowns, which are strictly within their bounds there, so that a
/// minimizer is stationary in them. Every other variable must be fixed.
fn inflate(instance: &Instance, hull: &[Interval]) -> Option<(Vec<Interval>, Vec<usize>)> {
    let (mut bounds, mut unknowns) = (hull.to_vec(), Vec::new());
    for (i, (domain, x)) in instance.domains.iter().zip(&mut bounds).enumerate() {
        if x.is_point() && (domain.integer || domain.inner.contains(&x.lo())) {
            continue;
        }
        let room = ROOM[0] * x.width() + ROOM[1] * x.mag().max(1.0);
        *x = Interval::new(x.lo() - room, x.hi() + room);
        if domain.integer || x.lo() <= domain.inner[0] || x.hi() >= domain.inner[1] {
            return None;
        }
        unknowns.push(i);
    }
    Some((bounds, unknowns))
}
