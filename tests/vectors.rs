//! The vectors and matrices of `ndarray` and `nalgebra`, as variables and as data.

#![deny(warnings)]

use ipopt_core::{Error, Problem, Settings, Status, objective};
use nalgebra::{DMatrix, DVector, Vector2, Vector3};
use ndarray::{Array1, Array2, ArrayView1, array};

#[track_caller]
fn solves_to(problem: &Problem, optimum: f64) {
    let solution = problem.solve(&Settings::default()).unwrap();
    assert_eq!(solution.status(), Status::Optimal);
    assert!(
        solution.lower() <= optimum + 1e-12 && optimum - 1e-12 <= solution.upper(),
        "{solution}"
    );
}

struct Fit {
    times: Array1<f64>,
    values: Array1<f64>,
}

impl Fit {
    #[objective(p = [0.0..=9.0, -1.0..=3.0])]
    fn cost(&self, p: &Array1<f64>) -> Result<f64, String> {
        if p[1] < 0.0 {
            return Err("the rate is negative".into());
        }
        let curve = self.times.mapv(|t| p[0] * (-p[1] * t).exp());
        Ok(curve.iter().zip(&self.values).map(|(a, b)| (a - b).powi(2)).sum())
    }
}

#[objective(p = [-2.0..=2.0; 2])]
fn regression(p: ArrayView1<f64>, #[param] design: &Array2<f64>, #[param] y: &Array1<f64>) -> f64 {
    let fitted = |i: usize| (0..p.len()).map(|j| design[[i, j]] * p[j]).sum::<f64>();
    (0..design.nrows()).map(|i| (fitted(i) - y[i]).powi(2)).sum::<f64>() + y.sum() + y.dot(y)
}

#[test]
fn ndarray_is_read() {
    let times = array![0.0, 1.0, 2.0, 3.0];
    let fit = Fit { values: times.mapv(|t: f64| 2.0 * (-0.5 * t).exp()), times };
    solves_to(&fit.cost_problem(), 0.0);
    let design = array![[1.0, 0.0], [1.0, 1.0], [1.0, 2.0]];
    solves_to(&regression::problem(&design, &array![1.0, 2.0, 3.0]), 20.0);
    for (design, y) in [(&design, array![1.0]), (&array![[1.0]], array![1.0])] {
        let short = regression::problem(design, &y).solve(&Settings::default());
        assert!(matches!(short, Err(Error::Data { .. })));
    }
}

#[objective(v = [-2.0..=2.0; 3])]
fn on_sphere(v: &Vector3<f64>, #[param] pull: &Vector3<f64>) -> f64 {
    subject_to!(v.norm_squared() <= 1.0);
    v.dot(pull) + 0.0 * v.z + pull.x
}

#[objective(v = [-2.0..=2.0; 2])]
fn quadratic(v: DVector<f64>, #[param] m: &DMatrix<f64>, #[param] b: Vector2<f64>) -> f64 {
    let mut sum = b.norm();
    for i in 0..m.nrows() {
        for j in 0..m.ncols() {
            sum += v[i] * m[(i, j)] * v[j];
        }
        sum -= 2.0 * b[i] * v[i];
    }
    sum
}

#[objective(v = [0.0..=1.0; 2])]
fn too_few(v: Vector3<f64>) -> f64 {
    v.sum()
}

#[test]
fn nalgebra_is_read() {
    solves_to(&on_sphere::problem(&Vector3::new(3.0, 0.0, 4.0)), -2.0);
    let m = DMatrix::from_row_slice(2, 2, &[3.0, 1.0, -1.0, 4.0]);
    solves_to(&quadratic::problem(&m, Vector2::new(3.0, 4.0)), -2.0);
    let refused = too_few::problem().solve(&Settings::default());
    assert!(matches!(refused, Err(Error::Dimension { expected: 3, found: 2, .. })), "{refused:?}");
}

#[test]
fn geometry_in_nalgebra_is_traced() {
    use ipopt_core::Expr;
    use nalgebra::{Matrix2, Rotation2, Rotation3, convert};

    let target = Vector3::new(0.0, 2.0, 0.0).cast::<Expr>();
    let turned = Problem::trace([0.0..=3.0], |x| {
        let rotation = Rotation3::from_axis_angle(&Vector3::z_axis(), x[0]);
        (rotation * Vector3::x() - target).norm()
    });
    solves_to(&turned, 1.0);
    let solved = Problem::trace([1.0..=3.0, -1.0..=1.0], |x| {
        let matrix = Matrix2::new(x[0], convert(1.0), convert(0.0), x[0]);
        let image = matrix.try_inverse().unwrap() * (Rotation2::new(x[1]) * Vector2::y());
        -image.y
    });
    solves_to(&solved, -1.0);
}
