//! A solution as a Python dictionary.

use ipopt_core::{Constraint, Interval, Solution};
use pyo3::prelude::*;

type Sides = Vec<[f64; 2]>;

#[derive(IntoPyObject)]
pub struct Outcome {
    status: String,
    lower: f64,
    upper: f64,
    point: Option<Vec<f64>>,
    boxes: u64,
    seconds: f64,
    constraints: Vec<(String, f64, f64, bool, Option<f64>)>,
    solutions: Vec<(Sides, bool)>,
    inner: Vec<Sides>,
    boundary: Vec<Sides>,
    conflict: Vec<String>,
    notes: Vec<String>,
    checkpoint_error: Option<String>,
}

impl Outcome {
    pub fn of(solution: &Solution) -> Self {
        let sides = |bounds: &[Interval]| Vec::from_iter(bounds.iter().map(|x| [x.lo(), x.hi()]));
        let constraint =
            |it: Constraint| (it.name, it.value, it.slack, it.is_active, it.multiplier);
        Self {
            status: solution.status().to_string(),
            lower: solution.lower(),
            upper: solution.upper(),
            point: solution.point().map(Vec::from),
            boxes: solution.boxes(),
            seconds: solution.seconds(),
            constraints: solution.constraints().into_iter().map(constraint).collect(),
            solutions: solution
                .solutions()
                .iter()
                .map(|it| (sides(it.bounds()), it.is_unique()))
                .collect(),
            inner: solution.inner().iter().map(|bounds| sides(bounds)).collect(),
            boundary: solution.boundary().iter().map(|bounds| sides(bounds)).collect(),
            conflict: solution.conflict().to_vec(),
            notes: solution.notes().iter().map(|note| note.text.clone()).collect(),
            checkpoint_error: solution.checkpoint_error().map(ToString::to_string),
        }
    }
}
