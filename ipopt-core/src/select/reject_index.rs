//! The RejectIndex (Csendes).

use crate::method::Methods;

/// The index p: the share of `[lower, upper]` that lies below `optimum`.
pub fn index(optimum: f64, lower: f64, upper: f64) -> f64 {
    let index = (optimum - lower) / (upper - lower);
    if index.is_nan() { f64::from(u8::from(lower == f64::NEG_INFINITY)) } else { index }
}

/// The optimum for the index to use, given the previous one and the bounds on the minimum.
///
/// Statement 7 proves convergence for any estimate in `[lower, lower + δ·gap)`. A new estimate
/// reorders the list, so the old one stays while it is in that band.
pub fn estimate(methods: &Methods, previous: Option<f64>, lower: f64, upper: f64) -> Option<f64> {
    let band = methods.delta * (upper - lower).max(0.0);
    let kept = previous.filter(|&previous| (lower..lower + band).contains(&previous));
    methods.optimum.or(kept).or(Some(lower + 0.5 * band).filter(|new| new.is_finite()))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_index_follows_its_formula() {
        assert_eq!(index(1.0, 0.0, 4.0), 0.25);
    }

    #[test]
    fn the_estimate_stays_in_the_band_of_statement_7() {
        let (methods, mut guess) = (Methods::DEFAULT, None);
        assert_eq!(estimate(&methods, guess, 0.0, f64::INFINITY), None);
        for (lower, upper) in [(0.0, 8.0), (1.0, 8.0), (3.0, 8.0), (3.0, 3.5)] {
            guess = estimate(&methods, guess, lower, upper);
            assert!((lower..lower + methods.delta * (upper - lower)).contains(&guess.unwrap()));
        }
    }
}
