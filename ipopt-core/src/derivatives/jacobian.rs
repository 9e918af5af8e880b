//! The derivatives of each constraint on up to eight boxes, with its value at their centres.

use std::ops::Range;

use ipopt_interval::Interval;
use ipopt_interval::lanes::{Cone, Evaluator, Findings, LANES, Lanes};

use super::reduced::MOST_UNKNOWNS;
use crate::instance::Instance;
use crate::linalg::refill;
use crate::point::ordinary_point;
use crate::verify::HansenSengupta;

pub struct Jacobian<'i> {
    instance: &'i Instance<'i>,
    /// The real variables that are not fixed, if the equalities are a square system in them that is
    /// small enough for Newton's method. The other variables are parameters of that system.
    pub unknowns: Vec<usize>,
    /// For each variable, its place among those.
    places: Vec<Option<usize>>,
    /// For each row, its part of `variables` and `slopes`.
    spans: Vec<Range<usize>>,
    variables: Vec<usize>,
    slopes: Vec<Lanes>,
    /// The boxes, and the same with each real variable at a point.
    boxes: Vec<Lanes>,
    centres: Vec<Lanes>,
    /// For each row.
    ranges: Vec<Lanes>,
    pub at_centre: Vec<Lanes>,
    pub findings: Findings,
}

impl<'i> Jacobian<'i> {
    pub fn new(instance: &'i Instance<'i>) -> Self {
        let n = instance.dimension();
        let (mut spans, mut variables) = (Vec::new(), Vec::new());
        for cone in Cone::all(&instance.tape, instance.rows.iter().map(|row| row.slot)) {
            spans.push(variables.len()..variables.len() + cone.variables.len());
            variables.extend(cone.variables);
        }
        let mut unknowns: Vec<_> = (0..n).filter(|&i| instance.domains[i].is_unknown()).collect();
        if !instance.is_square() || unknowns.len() > MOST_UNKNOWNS {
            unknowns.clear();
        }
        let lanes = |length| vec![Lanes::ZERO; length];
        Self {
            instance,
            places: (0..n).map(|i| unknowns.binary_search(&i).ok()).collect(),
            unknowns,
            slopes: lanes(variables.len()),
            boxes: lanes(n),
            centres: lanes(n),
            ranges: lanes(spans.len()),
            at_centre: lanes(spans.len()),
            spans,
            variables,
            findings: Findings::default(),
        }
    }

    /// Encloses everything on the first `count` lanes of `boxes`.
    pub fn enclose(&mut self, evaluator: &mut Evaluator, boxes: &[Lanes], count: usize) {
        let (rows, n) = (&self.instance.rows, boxes.len());
        self.boxes.copy_from_slice(boxes);
        for ((centre, x), domain) in self.centres.iter_mut().zip(boxes).zip(&self.instance.domains)
        {
            let point = std::array::from_fn::<_, LANES, _>(|lane| ordinary_point(x.get(lane)));
            *centre = if domain.is_unknown() { Lanes { lo: point, hi: point } } else { *x };
        }
        evaluator.set_count(count);
        evaluator.values_mut()[..n].copy_from_slice(&self.centres);
        evaluator.forward();
        refill(&mut self.at_centre, rows.iter().map(|row| evaluator.values()[row.slot]));
        evaluator.values_mut()[..n].copy_from_slice(boxes);
        self.findings = evaluator.forward();
        refill(&mut self.ranges, rows.iter().map(|row| evaluator.values()[row.slot]));
        for (row, span) in rows.iter().zip(&self.spans) {
            evaluator.gradient(&[(row.slot as u32, Lanes::splat(Interval::ONE))]);
            span.clone().for_each(|k| self.slopes[k] = evaluator.adjoints()[self.variables[k]]);
        }
    }

    /// The variables that a row reads, each with the derivative by it.
    pub fn row(&self, row: usize, lane: usize) -> impl Iterator<Item = (usize, Interval)> + Clone {
        self.spans[row].clone().map(move |k| (self.variables[k], self.slopes[k].get(lane)))
    }

    /// A row's range on a box, within its mean-value form where that is valid.
    pub fn range(&self, row: usize, lane: usize) -> Interval {
        let natural = self.ranges[row].get(lane);
        if self.findings.continuous >> lane & 1 == 0 {
            return natural;
        }
        let moving = self.row(row, lane).filter(|&(i, _)| self.instance.domains[i].is_unknown());
        let step = |i: usize| self.boxes[i].get(lane) - self.centres[i].get(lane);
        let centred =
            moving.fold(self.at_centre[row].get(lane), |sum, (i, slope)| sum + slope * step(i));
        if centred.is_empty() { natural } else { natural.intersect(centred) }
    }

    /// Whether it is proved that no point of a box is feasible.
    pub fn excludes(&self, lane: usize) -> bool {
        let mut rows = self.instance.rows.iter().enumerate();
        self.findings.empty >> lane & 1 == 1
            || rows.any(|(k, row)| self.range(k, lane).intersect(row.allowed).is_empty())
    }

    /// Whether it is proved that a box meets the inequalities, and the `equalities` too if asked.
    pub fn admits(&self, lane: usize, equalities: bool) -> bool {
        let mut rows = self.instance.rows.iter().enumerate();
        self.findings.defined >> lane & 1 == 1
            && rows.all(|(k, row)| {
                !equalities && row.is_equality() || row.holds_on(self.range(k, lane))
            })
    }

    /// Sets up Newton's step for the equalities on one box. Returns whether that step is valid.
    #[inline(always)]
    pub fn pose(&self, lane: usize, newton: &mut HansenSengupta) -> bool {
        if self.unknowns.is_empty() || self.findings.continuous >> lane & 1 == 0 {
            return false;
        }
        refill(&mut newton.bounds, self.unknowns.iter().map(|&i| self.boxes[i].get(lane)));
        refill(&mut newton.centre, self.unknowns.iter().map(|&i| self.centres[i].lo[lane]));
        newton.residual.clear();
        newton.slopes.clear();
        for k in (0..self.spans.len()).filter(|&k| self.instance.rows[k].is_equality()) {
            let equation = newton.residual.len();
            let entry = |(i, slope): (usize, _)| Some((equation, self.places[i]?, slope));
            newton.slopes.extend(self.row(k, lane).filter_map(entry));
            newton.residual.push(self.at_centre[k].get(lane));
        }
        true
    }
}
