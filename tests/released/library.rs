//! The public items, with their types and traits.

use std::fmt::{Debug, Display};
use std::hash::Hash;
use std::ops::ControlFlow;
use std::panic::{RefUnwindSafe, UnwindSafe};
use std::str::FromStr;
use std::time::Duration;

use ipopt_core::method::{
    Ambiguity, AmbiguityKind, Counts, Device, Directions, LocalSearch, Preconditioner, Preset,
    Ranking, Select, Side, Sir, Split,
};
use ipopt_core::{
    CheckpointFault, Error, Interval, IntervalFn, Minimizer, Problem, Progress, Settings, Solution,
    Status, interval_fn, objective,
};

#[objective(minimize, x = -2.0..=2.0, n = 0..4, ambiguous = allow)]
fn bowl(x: [f64; 2], n: i64, #[param] centre: f64) -> f64 {
    subject_to!(x[0] == x[1]);
    (x[0] - centre).powi(2) + x[1] + n as f64
}

const fn is_plain<T: Clone + Debug + Send + Sync + Unpin + UnwindSafe + RefUnwindSafe>() {}
const fn is_key<T: Copy + Debug + Eq + Hash + Send + Sync>() {}
const fn is_error<T: std::error::Error + PartialEq + 'static>() {}

const _: () = {
    is_plain::<(Problem, Settings, Solution, Progress, Minimizer, IntervalFn, Interval)>();
    is_plain::<(Error, CheckpointFault, Ambiguity, Counts)>();
    is_key::<(Status, AmbiguityKind, Side, Sir)>();
    is_error::<Error>();
};

#[test]
fn a_problem_is_set_up_and_solved() -> Result<(), Error> {
    let problem: Problem = bowl::problem(1.0)
        .with_bounds([0.0..=2.0, 0.0..=2.0, 0.0..=3.0])
        .with_bound("n", 1.0..=3.0);
    assert_eq!(problem.name(), "bowl");
    assert!(problem.variables().eq(["x[0]", "x[1]", "n"]));
    let Ambiguity { expression, kind, .. } = problem.ambiguities().remove(0);
    assert!(kind == AmbiguityKind::Even && expression.contains("x[0]"));
    assert!(problem.explain()?.contains("x[0]"));

    let folder = tempfile::tempdir().unwrap();
    let file = folder.path().join("saved");
    let settings = Settings::default()
        .abs_tol(1e-7)
        .rel_tol(0.0)
        .eq_tol(1e-9)
        .all_minimizers(true)
        .time_limit(Duration::MAX)
        .box_limit(1_000_000)
        .threads(1)
        .memory_limit(1 << 26)
        .checkpoint(&file)
        .checkpoint_interval(Duration::from_secs(60))
        .progress(Duration::ZERO, |now: &Progress| {
            let _: (u64, u64, f64) = (now.boxes(), now.open_boxes(), now.seconds());
            assert!(now.lower() <= now.upper() && now.checkpoint_error().is_none());
            ControlFlow::Continue(())
        });
    let first: Solution = problem.solve(&settings)?;
    let solution = problem.with_start(first.point().unwrap()).solve(&settings.resume(&file))?;
    assert_eq!((solution.status(), solution.eq_tol()), (Status::Optimal, Some(1e-9)));
    assert!(solution.lower() <= 1.75 && 1.75 - 2e-9 <= solution.upper());
    assert!(solution.boxes() > 0 && solution.seconds() > 0.0);
    assert_eq!(solution.checkpoint_error(), None);
    let [minimizer]: &[Minimizer] = solution.minimizers() else { panic!("{solution}") };
    let _: bool = minimizer.has_one_stationary_point();
    assert!(minimizer.bounds()[0].contains(0.5));

    let Counts { functions, gradients, hessians, splits, .. } = first.counts();
    let Counts { longest_list, stages, local_searches, rejected, .. } = first.counts();
    let _: [u64; 5] = [gradients, hessians, splits, longest_list, local_searches];
    assert!(functions > 0 && stages + rejected == 0);
    assert!(!format!("{solution:?}").contains("Node"), "the compiled function is no part of it");
    Ok(())
}

/// Each choice keeps its name, both ways.
macro_rules! names {
    ($type:ident: $($variant:ident $name:literal)*) => {
        $(is_named($type::$variant, $name);)*
    };
}

#[track_caller]
fn is_named<T: FromStr<Err = Error> + Display + Debug + Copy + Eq + Hash>(choice: T, name: &str) {
    assert_eq!((name.parse(), choice.to_string().as_str()), (Ok(choice), name));
}

#[test]
fn every_method_keeps_its_name() {
    names!(Preset: Pedamallu2007 "pedamallu-2007" CsendesRatz1997 "csendes-ratz-1997"
        RejectIndex "reject-index" Kearfott1992 "kearfott-1992" Pedamallu2008 "pedamallu-2008");
    names!(Split: Auto "auto" RuleA "rule-a" RuleB "rule-b" RuleC "rule-c" RuleD "rule-d"
        SirBounds "sir-bounds" SirWidths "sir-widths" Iir "iir");
    names!(Select: BestFirst "best-first" DepthFirst "depth-first" StageTree "stage-tree"
        RejectIndex "reject-index" Feasibility "pu" FeasibleRejectIndex "pup");
    names!(Ranking: Bound "bound" Swapping "swapping" Penalty "penalty");
    names!(LocalSearch: Auto "auto" Off "off" PointNewton "point-newton" Stalled "stalled");
    names!(Preconditioner: InverseMidpoint "inverse-midpoint" AwayFromBounds "away-from-bounds"
        WidthOptimal "width-optimal" TowardBounds "toward-bounds" LeftOptimal "left-optimal"
        RightOptimal "right-optimal");
    names!(Device: Rewriting "rewriting" Structure "structure" Propagation "propagation"
        Monotonicity "monotonicity" MeanValue "mean-value" Curvature "curvature" Shaving "shaving"
        Relaxation "relaxation" ToleranceCutoff "tolerance-cutoff" GapTest "gap-test"
        Batching "batching" Midpoint "midpoint" Concavity "concavity" Peeling "peeling"
        Newton "newton");
    names!(Directions: Auto "auto" All "all" Adaptive "adaptive");
    is_named(Directions::Best(3), "3");
    assert_eq!(Device::ALL.len(), Device::NAMES.len());
}

#[test]
fn methods_are_chosen() -> Result<(), Error> {
    let settings = Settings::default()
        .preset(Preset::RejectIndex)
        .enable(Device::Propagation)
        .disable(Device::Newton)
        .split(Split::RuleA)
        .directions(Directions::Adaptive)
        .parts(3)
        .thresholds(0.1, 0.5)
        .select(Select::BestFirst)
        .ranking(Ranking::Bound)
        .known_optimum(0.75)
        .delta(0.25)
        .reject_above(1000)
        .local_search(LocalSearch::Auto)
        .preconditioner(Preconditioner::WidthOptimal)
        .box_width(1e-2);
    let solution = bowl::problem(1.0).solve(&settings)?;
    assert!(solution.lower() <= 0.75 && (0.7499..0.76).contains(&solution.upper()));
    Ok(())
}

#[test]
fn a_function_is_enclosed() -> Result<(), Error> {
    let f: IntervalFn = interval_fn!(|x, y| 3.0 * x + y);
    let region = [Interval::new(1.0, 2.0), Interval::from(4.0)];
    assert!(f.variables().eq(["x", "y"]));
    assert_eq!(f.range(&region)?, Interval::new(7.0, 10.0));
    assert_eq!(f.gradient(&region)?, [Interval::point(3.0), Interval::ONE]);
    assert_eq!(f.sources(&region, Sir::Bounds, Side::Lower)?, [0]);
    assert_eq!(f.sources(&region, Sir::Widths, Side::Upper)?, [0]);
    assert!(matches!(f.range(&[]), Err(Error::Dimension { expected: 2, found: 0, .. })));
    Ok(())
}
