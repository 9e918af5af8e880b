//! The published algorithms, and the choices for each role of the search.

use std::fmt;
use std::str::FromStr;

use super::named;
use crate::Error;

named! {
    /// A published algorithm, with none of this library's own accelerations.
    Preset, "preset" {
        /// Pedamallu, Özdamar and Csendes (2007): best-first, four children by SIR-bounds, the
        /// midpoint test, and an absolute gap of 1e-13.
        Pedamallu2007 = "pedamallu-2007",
        /// The model algorithm of Csendes and Ratz (1997): best-first bisection by Rule C with the
        /// monotonicity test, until the objective's range on the leading box is narrower than 0.01.
        CsendesRatz1997 = "csendes-ratz-1997",
        /// Csendes's RejectIndex: selection by pup, adaptive multisection by Rule C, and the
        /// midpoint, monotonicity and concavity tests with an interval Newton step.
        RejectIndex = "reject-index",
        /// Kearfott (1992): all minimizers to a box width of 1e-3, by peeling, interval Newton with
        /// strategy 1, the point Newton method and bisection by maximal smear.
        Kearfott1992 = "kearfott-1992",
        /// Pedamallu, Özdamar, Csendes and Vinkó (2008): IIR in the stage tree with the swapping
        /// ranking, and local search when no volume is deleted.
        Pedamallu2008 = "pedamallu-2008",
    }
}

named! {
    /// How the variables to split are chosen. Rules A to D are those of Csendes and Ratz (1997).
    Split, "split" {
        /// The default: the gradient's smear where it is finite, and SIR elsewhere.
        Auto = "auto",
        /// The widest variable.
        RuleA = "rule-a",
        /// The greatest product of a variable's width and its derivative's.
        RuleB = "rule-b",
        /// The widest term of the mean-value form, also called the maximal smear.
        RuleC = "rule-c",
        /// The widest variable relative to its least magnitude.
        RuleD = "rule-d",
        /// The variables that produce the objective's bound, found by descending the expression
        /// toward the operand of larger magnitude (Pedamallu, Özdamar and Csendes 2007).
        SirBounds = "sir-bounds",
        /// The same, descending toward the wider operand.
        SirWidths = "sir-widths",
        /// SIR-bounds on the objective and on each undecided constraint, thinned by weights
        /// (Pedamallu, Özdamar, Csendes and Vinkó 2008).
        Iir = "iir",
    }
}

named! {
    /// Which open box is split next.
    Select, "select" {
        /// The default: the first by [`Ranking`].
        BestFirst = "best-first",
        /// The newest.
        DepthFirst = "depth-first",
        /// The first by [`Ranking`] within the current stage of the adaptive tree (Pedamallu,
        /// Özdamar, Csendes and Vinkó 2008).
        StageTree = "stage-tree",
        /// The greatest RejectIndex p: the share of the objective's range on the box that lies
        /// below the optimum, known or estimated (Csendes).
        RejectIndex = "reject-index",
        /// The greatest feasibility index pu: the product of the shares of the constraints' ranges
        /// that are allowed.
        Feasibility = "pu",
        /// The greatest product of the two, pup.
        FeasibleRejectIndex = "pup",
    }
}

named! {
    /// How best-first selection and the stage tree order boxes. A box's infeasibility is the sum of
    /// the amounts by which its undecided constraints may be violated.
    Ranking, "ranking" {
        /// The default: the best bound on the objective.
        Bound = "bound",
        /// The greatest infeasibility until a feasible point is known, then the best bound.
        Swapping = "swapping",
        /// The best bound, made worse by the square of the infeasibility.
        Penalty = "penalty",
    }
}

named! {
    /// When and how good points are looked for.
    LocalSearch, "local_search" {
        /// The default: a descent over the whole domain, as often as it pays.
        Auto = "auto",
        /// Never.
        Off = "off",
        /// Newton's method from the midpoint of each new box (Kearfott 1992, Algorithm 4.6).
        PointNewton = "point-newton",
        /// A descent within each open box that has had none, whenever three splits in a row delete
        /// no volume (Pedamallu, Özdamar, Csendes and Vinkó 2008).
        Stalled = "stalled",
    }
}

named! {
    /// How [`Device::Newton`] combines the equations for each variable (Kearfott 1992).
    Preconditioner, "preconditioner" {
        /// The default, and Kearfott's strategy 3: the inverse of the Hessian's midpoint.
        InverseMidpoint = "inverse-midpoint",
        /// Strategy 1: left-optimal where the variable touches only its lower bound, right-optimal
        /// where it touches only its upper bound, and width-optimal otherwise.
        AwayFromBounds = "away-from-bounds",
        /// Strategy 2: the narrowest image, by linear programming.
        WidthOptimal = "width-optimal",
        /// Strategy 4: strategy 1 with left and right exchanged.
        TowardBounds = "toward-bounds",
        /// The image with the greatest lower end.
        LeftOptimal = "left-optimal",
        /// The image with the least upper end.
        RightOptimal = "right-optimal",
    }
}

named! {
    /// An accelerating device: a step that the search may take or leave out. All are on by default
    /// except [`Concavity`](Self::Concavity), [`Peeling`](Self::Peeling) and [`Newton`](Self::Newton).
    Device, "device" {
        /// Bounds the expression as rewritten for less overestimation, not as written.
        Rewriting = "rewriting",
        /// Uses the problem's structure, such as independent parts.
        Structure = "structure",
        /// Narrows boxes by backward propagation.
        Propagation = "propagation",
        /// Drops a box, or shrinks it to a face, where a derivative keeps its sign.
        Monotonicity = "monotonicity",
        /// Bounds and narrows boxes by the mean-value form.
        MeanValue = "mean-value",
        /// Bounds boxes by second derivatives.
        Curvature = "curvature",
        /// Cuts off slices of a box that propagation refutes.
        Shaving = "shaving",
        /// Bounds and narrows boxes by linear programming.
        Relaxation = "relaxation",
        /// Drops boxes that cannot beat the incumbent by more than the tolerance.
        ToleranceCutoff = "tolerance-cutoff",
        /// Stops once the gap closes. Without it, the objective's range on the box of least bound
        /// must be within the tolerance too.
        GapTest = "gap-test",
        /// Splits several boxes in a step, to fill the lanes of the arithmetic.
        Batching = "batching",
        /// Tries the midpoint of each selected box as the incumbent.
        Midpoint = "midpoint",
        /// Drops a box, or shrinks it to a face, where a second derivative is negative.
        Concavity = "concavity",
        /// Separates the faces of the domain from its interior, and looks only for stationary
        /// points in each (Kearfott 1992).
        Peeling = "peeling",
        /// Narrows a selected box to the stationary points by interval Gauss–Seidel, and splits it
        /// only when that makes no progress.
        Newton = "newton",
        /// Bounds the objective by affine arithmetic, while that pays.
        Affine = "affine",
        /// Bounds a box that reaches to infinity or to a pole by the terms that dominate there.
        LeadingTerms = "leading-terms",
        /// Bounds a convex problem by one tangent, after proving that it is convex.
        Convexity = "convexity",
        /// Bounds a sum of squares by its residuals as a vector.
        LeastSquares = "least-squares",
        /// Bounds a function of a few variables by its Taylor series, and of one in extended precision.
        TaylorSeries = "taylor-series",
        /// Keeps interchangeable variables in order.
        Symmetry = "symmetry",
        /// Adds cutting planes to the linear relaxation of a long search.
        CuttingPlanes = "cutting-planes",
    }
}

/// How many variables are cut at once. Its names are `auto`, a number, `all` and `adaptive`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Directions {
    /// The default: one for Rules A to D, two for SIR, and those that IIR's weights choose.
    Auto,
    /// This many, the best by the rule (Berner 1996).
    Best(u32),
    /// All that the problem reads: 2ⁿ multisection.
    All,
    /// By the box's index pup and [`Settings::thresholds`](crate::Settings::thresholds): one
    /// variable below the first, two up to the second, and above it two with one more part each.
    Adaptive,
}

impl fmt::Display for Directions {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Auto => f.pad("auto"),
            Self::Best(count) => count.fmt(f),
            Self::All => f.pad("all"),
            Self::Adaptive => f.pad("adaptive"),
        }
    }
}

impl FromStr for Directions {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self, Error> {
        match (name, name.parse()) {
            ("auto", _) => Ok(Self::Auto),
            ("all", _) => Ok(Self::All),
            ("adaptive", _) => Ok(Self::Adaptive),
            (_, Ok(count @ 1..)) => Ok(Self::Best(count)),
            _ => Err(Error::Setting {
                name: "directions",
                value: format!("{name:?}"),
                expected: "auto, all, adaptive or a positive whole number",
            }),
        }
    }
}
