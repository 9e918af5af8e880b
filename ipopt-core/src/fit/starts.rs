//! Values of the nonlinear variables from which to fit.
//!
//! A fit of several peaks or periods often has all of them right but one, or has two in each other's place.

/// The start with this `number`, as a value for each of the `nonlinear` variables. Starts take turns: the
/// `centre` of a box, the `best` point with one value from that centre, and the best point with two exchanged.
pub fn nth(
    number: usize,
    nonlinear: &[usize],
    centre: impl Fn(usize) -> f64,
    best: &[f64],
) -> Vec<f64> {
    let (kind, turn, n) = (number % 3, number / 3, nonlinear.len());
    if kind == 0 || best.is_empty() || n < 2 {
        return nonlinear.iter().map(|&i| centre(i)).collect();
    }
    let (mut start, own) = (Vec::from_iter(nonlinear.iter().map(|&i| best[i])), turn % n);
    if kind == 1 {
        start[own] = centre(nonlinear[own]);
    } else {
        start.swap(own, (own + 1 + turn / n % (n - 1)) % n);
    }
    start
}

#[cfg(test)]
mod tests {
    use super::nth;

    #[test]
    fn every_value_is_replaced_and_every_pair_exchanged() {
        let starts =
            Vec::from_iter((0..18).map(|k| nth(k, &[0, 2, 3], |_| 0.0, &[1., 9., 2., 3.])));
        for start in
            [[0., 0., 0.], [0., 2., 3.], [1., 2., 0.], [2., 1., 3.], [3., 2., 1.], [1., 3., 2.]]
        {
            assert!(starts.contains(&start.to_vec()), "{start:?}");
        }
    }
}
