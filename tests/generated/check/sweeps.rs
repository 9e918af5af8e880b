//! Ranges, status flags, derivatives and contractions on boxes, held against the oracle.

use fastrand::Rng;
use ipopt_interval::Interval;
use ipopt_interval::lanes::{Evaluator, Findings, Form, LANES, Lanes};
use ipopt_interval::program::{Data, Model, Tape};

use crate::oracle::{self, Output};
use crate::problem::Problem;
use crate::real::{Gap, Outcome};
use crate::region::Region;
use crate::report::{Report, ensure};

/// How many points are drawn in each box. The first gets derivatives.
const SAMPLES: usize = 3;

struct Sample {
    point: Vec<f64>,
    along: [usize; 2],
    outputs: Outcome<Vec<Output>>,
}

/// A box, and some points in it.
struct Lane<'a> {
    sides: Vec<Interval>,
    samples: &'a [Sample],
}

pub fn check(
    problem: &Problem,
    model: &Model,
    rng: &mut Rng,
    report: &mut Report,
) -> Result<(), String> {
    let drawn: Vec<_> = (0..LANES).map(|lane| draw(problem, lane, rng)).collect();
    let boxes = drawn.iter().map(|(region, samples)| Lane {
        sides: region.0.iter().map(|side| Interval::new(side.ends[0], side.ends[1])).collect(),
        samples,
    });
    let points = drawn.iter().map(|(_, samples)| Lane {
        sides: samples[0].point.iter().map(|&x| Interval::point(x)).collect(),
        samples: &samples[..1],
    });
    let batches: [Vec<_>; 2] = [boxes.collect(), points.collect()];
    for sample in drawn.iter().flat_map(|(_, samples)| samples) {
        report.count(match sample.outputs {
            Ok(_) => "samples defined",
            Err(Gap::Undefined) => "samples undefined",
            Err(Gap::Unknown) => "samples undecided",
        });
    }
    for (name, template) in [("written", &model.written), ("tuned", &model.tuned)] {
        let tape = Tape::bind(template, &Data::default());
        ensure!(tape.constraints().len() == problem.constraints.len(), "a constraint is lost");
        // Tuning may multiply an inequality that reads no real variable. The solves check those.
        let discrete = problem.variables.iter().any(|variable| variable.integer);
        let same = |&slot: &usize| name == "written" || !discrete && tape.nodes()[slot].varies();
        let rows = tape.constraints().iter().map(|row| row.slot as usize).take_while(same);
        let roots: Vec<_> = [tape.objective()].into_iter().chain(rows).collect();
        for form in Form::available() {
            let mut evaluator = Evaluator::new(&tape, form);
            for lanes in &batches {
                Sweeps { evaluator: &mut evaluator, lanes, roots: &roots, report }
                    .run()
                    .map_err(|fault| format!("{name}, {form:?}: {fault}"))?;
            }
        }
    }
    Ok(())
}

fn draw(problem: &Problem, lane: usize, rng: &mut Rng) -> (Region, Vec<Sample>) {
    let whole = Region::of(problem);
    let centre = if lane < 3 { whole.nearest(&problem.anchor) } else { whole.sample(rng) };
    let region = whole.around(&centre, rng);
    let samples = (0..SAMPLES).map(|k| {
        let point = region.sample(rng);
        let along = [(); 2].map(|()| rng.usize(..point.len()));
        let exact = point.iter().map(|&x| x.into());
        let outputs = oracle::evaluate(problem, exact, (k == 0).then_some(along));
        Sample { point, along, outputs }
    });
    let samples = samples.collect();
    (region, samples)
}

struct Sweeps<'a, 't> {
    evaluator: &'a mut Evaluator<'t>,
    lanes: &'a [Lane<'a>],
    /// The slot of each of the oracle's outputs.
    roots: &'a [usize],
    report: &'a mut Report,
}

impl Sweeps<'_, '_> {
    fn run(&mut self) -> Result<(), String> {
        let status = self.forward();
        self.ranges(status)?;
        for root in 0..self.roots.len() {
            self.evaluator.gradient(&[(self.roots[root] as u32, Lanes::ONE)]);
            self.gradient(root, status.continuous)?;
            self.hessian(root, status.smooth)?;
        }
        (0..self.lanes[0].samples.len()).try_for_each(|sample| self.contraction(sample))
    }

    fn forward(&mut self) -> Findings {
        for (k, lane) in self.lanes.iter().enumerate() {
            for (slot, &side) in self.evaluator.values_mut().iter_mut().zip(&lane.sides) {
                slot.set(k, side);
            }
        }
        self.evaluator.forward()
    }

    fn ranges(&mut self, status: Findings) -> Result<(), String> {
        for (k, Lane { sides, samples }) in self.lanes.iter().enumerate() {
            for Sample { point, outputs, .. } in *samples {
                let claims_defined =
                    (status.defined | status.continuous | status.smooth) >> k & 1 == 1;
                let undefined = matches!(outputs, Err(Gap::Undefined));
                ensure!(
                    !(claims_defined && undefined),
                    "defined on {sides:?}, but not at {point:?}"
                );
                let Ok(outputs) = outputs else { continue };
                ensure!(status.empty >> k & 1 == 0, "empty on {sides:?}, but defined at {point:?}");
                for (root, (&slot, Output { value, .. })) in
                    self.roots.iter().zip(outputs).enumerate()
                {
                    let range = self.evaluator.values()[slot].get(k);
                    ensure!(
                        !value.refutes(range),
                        "range {range:?} of output {root} on {sides:?} misses {value:?} at {point:?}"
                    );
                }
                self.report.count("ranges");
            }
        }
        Ok(())
    }

    /// The gradient holds the derivatives, and the difference quotients between samples.
    fn gradient(&mut self, root: usize, continuous: u8) -> Result<(), String> {
        for (k, Lane { sides, samples }) in self.lanes.iter().enumerate() {
            let (first, slope) = (&samples[0], |i: usize| self.evaluator.adjoints()[i].get(k));
            let (Ok(outputs), 1) = (&first.outputs, continuous >> k & 1) else { continue };
            for (&i, exact) in first.along.iter().zip(outputs[root].derivatives.iter().flatten()) {
                ensure!(
                    !exact.refutes(slope(i)),
                    "derivative {:?} of output {root} along x{i} on {sides:?} misses {exact:?} at {:?}",
                    slope(i),
                    first.point
                );
                self.report.count("first derivatives");
            }
            for Sample { point, outputs: others, .. } in &samples[1..] {
                let Ok(others) = others else { continue };
                let form = (0..point.len()).fold(outputs[root].value.around, |form, i| {
                    form + slope(i) * (Interval::point(point[i]) - Interval::point(first.point[i]))
                });
                ensure!(
                    !others[root].value.refutes(form),
                    "the mean-value form of output {root} on {sides:?} fails from {:?} to {point:?}",
                    first.point
                );
                self.report.count("difference quotients");
            }
        }
        Ok(())
    }

    fn hessian(&mut self, root: usize, smooth: u8) -> Result<(), String> {
        let mut direction = vec![Lanes::ZERO; self.lanes[0].sides.len()];
        for (k, lane) in self.lanes.iter().enumerate() {
            direction[lane.samples[0].along[1]].set(k, Interval::ONE);
        }
        let product = self.evaluator.hessian_product(&direction);
        for (k, Lane { sides, samples }) in self.lanes.iter().enumerate() {
            let Sample { point, along, outputs } = &samples[0];
            let (Ok(outputs), 1) = (outputs, smooth >> k & 1) else { continue };
            let Some([.., exact]) = outputs[root].derivatives else { continue };
            let entry = product[along[0]].get(k);
            ensure!(
                !exact.refutes(entry),
                "Hessian {entry:?} of output {root} along {along:?} on {sides:?} misses {exact:?} at {point:?}"
            );
            self.report.count("second derivatives");
        }
        Ok(())
    }

    /// Narrows each output to a sample's value, or to one side of it. The sample must survive.
    fn contraction(&mut self, sample: usize) -> Result<(), String> {
        self.forward();
        for (k, lane) in self.lanes.iter().enumerate() {
            for (root, (&slot, output)) in
                self.roots.iter().zip(lane.samples[sample].outputs.iter().flatten()).enumerate()
            {
                let around = output.value.around;
                let allowed = match (k + root + sample) % 4 {
                    0 => Interval::new(f64::NEG_INFINITY, around.hi()),
                    1 => Interval::new(around.lo(), f64::INFINITY),
                    _ => around,
                };
                let value = &mut self.evaluator.values_mut()[slot];
                value.set(k, value.get(k).intersect(allowed));
            }
        }
        let empty = self.evaluator.backward();
        for (k, Lane { sides, samples }) in self.lanes.iter().enumerate() {
            let Sample { point, outputs: Ok(_), .. } = &samples[sample] else { continue };
            let kept =
                point.iter().zip(self.evaluator.values()).all(|(&x, side)| side.get(k).contains(x));
            ensure!(kept && empty >> k & 1 == 0, "contracting {sides:?} loses {point:?}");
            self.report.count("contractions");
        }
        Ok(())
    }
}
