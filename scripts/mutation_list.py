"""The faults that `mutations.py` plants. Each replaces a text that occurs once in its file."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Mutation:
    name: str
    file: str
    right: str
    wrong: str


MUTATIONS = [
    Mutation(
        "smoothness-guard",
        "ipopt-core/src/contract/monotonicity.rs",
        "status.continuous & lagrangian.free(i)",
        "lagrangian.free(i)",
    ),
    Mutation(
        "relaxation-cut",
        "ipopt-core/src/relax/cuts.rs",
        "(-1.0, x.lo(), y.hi())",
        "(1.0, x.lo(), y.hi())",
    ),
    Mutation(
        "curvature-bound",
        "ipopt-core/src/contract/curvature/quadratic.rs",
        "Pack::splat(0.5 + margin(n))",
        "Pack::splat(0.25 + margin(n))",
    ),
    Mutation(
        "affine-product",
        "ipopt-core/src/affine/forms.rs",
        "- 0.5 * sizes[k]",
        "- 0.75 * sizes[k]",
    ),
    Mutation(
        "tile-constants",
        "ipopt-interval/src/program/tape.rs",
        "&self.cells[k * self.slots.len()..]",
        "&self.cells[k.min(1) * self.slots.len()..]",
    ),
    Mutation(
        "fit-error",
        "ipopt-core/src/fit/certificate.rs",
        "+ error.hull(-error);",
        "+ error.hull(-error) * A::number(0.1);",
    ),
    Mutation(
        "condensed-error",
        "ipopt-core/src/fit/gram.rs",
        "let own = length(square);",
        "let own = length(square).map(|it| 0.1 * it);",
    ),
    Mutation(
        "condensed-scale",
        "ipopt-core/src/fit/gram.rs",
        "(1.0 - gamma) / it.sqrt()",
        "1.01 / it.sqrt()",
    ),
    Mutation(
        "fit-second-order",
        "ipopt-core/src/fit/second_order.rs",
        "step(j, lane).sqr() * 0.5.into() + mixed.sum()",
        "step(j, lane).sqr() * 0.0.into() + mixed.take(0).sum()",
    ),
    Mutation(
        "convex-curve",
        "ipopt-core/src/convex/curves.rs",
        "if whole.lo() >= 0.0 || is_quadratic {",
        "let whole = whole.abs();\n        if whole.lo() >= 0.0 || is_quadratic {",
    ),
    Mutation(
        "series-remainder",
        "ipopt-core/src/precise/expansion.rs",
        "series[1].terms[k].range() * power",
        "series[usize::from(k < 2)].terms[k].range() * power",
    ),
    Mutation(
        "model-truncation",
        "ipopt-core/src/taylor/model.rs",
        "a.size_from((limit + 1).saturating_sub(degree))",
        "a.size_from((limit + 3).saturating_sub(degree))",
    ),
    Mutation(
        "model-series",
        "ipopt-core/src/taylor/coefficients.rs",
        "before * over(1.0, order),",
        "before * over(1.0, order - 1.0),",
    ),
    Mutation(
        "model-wave",
        "ipopt-core/src/taylor/coefficients.rs",
        "over(sign, order * (order - 1.0))",
        "over(sign, order * order)",
    ),
    Mutation(
        "model-logarithm",
        "ipopt-core/src/taylor/coefficients.rs",
        "over(1.0 - order, order)",
        "over(-order, order)",
    ),
    Mutation(
        "model-power",
        "ipopt-core/src/taylor/coefficients.rs",
        "A::splat(p) - A::number(order - 1.0)",
        "A::splat(p) - A::number(order)",
    ),
    Mutation(
        "symmetry-sign",
        "ipopt-core/src/symmetry/graph.rs",
        "if is_even(op) =>",
        "if is_even(op) || op == Unary::Sin || op == Unary::Powi(3) =>",
    ),
    Mutation(
        "leading-order",
        "ipopt-core/src/asymptotic/growth.rs",
        "Interval::new(0.0, Unary::Exp.range(p * peak",
        "Interval::new(0.0, 0.1 * Unary::Exp.range(p * peak",
    ),
    Mutation(
        "inherited-cut",
        "ipopt-core/src/relax/ancestry.rs",
        "bounds[i as usize].is_subset(side))",
        "bounds[i as usize].is_subset(side)) || self.value.is_finite()",
    ),
    Mutation(
        "guarded-cut",
        "ipopt-core/src/relax/mod.rs",
        "let cuts_last = !has_guards(&instance.tape);",
        "let cuts_last = has_guards(&instance.tape) || !has_guards(&instance.tape);",
    ),
    Mutation(
        "guarded-range",
        "ipopt-core/src/asymptotic/sweep.rs",
        "keeps_guards: true",
        "keeps_guards: false",
    ),
    Mutation(
        "strong-branch",
        "ipopt-core/src/relax/branching.rs",
        "        if is_gone {",
        "        if is_gone || up {",
    ),
    Mutation(
        "perspective-cut",
        "ipopt-core/src/relax/curve.rs",
        "(off - cut.least).next_down()",
        "1.5 * (off - cut.least)",
    ),
    Mutation(
        "rounding-cut",
        "ipopt-lp/src/separation/rounding.rs",
        "true => a.floor(),",
        "true => a.ceil(),",
    ),
    Mutation(
        "implied-bound",
        "ipopt-core/src/relax/planes/implications.rs",
        "cases.map(|case| end(case).min(end(range)));",
        "[cases[1], cases[0]].map(|case| end(case).min(end(range)));",
    ),
    Mutation(
        "row-product",
        "ipopt-core/src/relax/planes/products.rs",
        "sum.constant += sign * p.into() * q.into();",
        "sum.constant += sign * p.into() * q.into() - Interval::ONE;",
    ),
    Mutation(
        "odd-cycle",
        "ipopt-core/src/relax/planes/cycles.rs",
        "sum.constant -= Interval::ONE;",
        "sum.constant -= 2.0.into();",
    ),
    Mutation(
        "agenda-values",
        "ipopt-core/src/propagate/agenda.rs",
        "cone.variables.iter().for_each(|&i| evaluator",
        "cone.variables.iter().skip(1).for_each(|&i| evaluator",
    ),
    Mutation(
        "epigraph-rows",
        "ipopt-core/src/presolve/epigraph.rs",
        "readers.next().filter(|_| readers.next().is_none())?;",
        "readers.next_back()?;",
    ),
    Mutation(
        "epigraph-end",
        "ipopt-core/src/presolve/epigraph.rs",
        "draft.constant(rate * self.end.into());",
        "draft.constant(-rate * self.end.into());",
    ),
    Mutation(
        "defined-band",
        "ipopt-core/src/presolve/definitions.rs",
        "let outer = whole.rows[equation.row].allowed;",
        "let outer = whole.rows[equation.row].allowed * 0.5.into();",
    ),
    Mutation(
        "defined-bound",
        "ipopt-core/src/presolve/definitions.rs",
        "let bound = draft.constant(bound);",
        "let bound = draft.constant(bound * 0.5.into());",
    ),
    Mutation(
        "whole-step",
        "ipopt-core/src/contract/wholeness.rs",
        "common_divisor(weight.mag(), step)",
        "common_divisor(weight.mag().max(step), 0.0)",
    ),
    Mutation(
        "perfect-square",
        "ipopt-model/src/rewrite/perfect.rs",
        "c * c == &(a * b) * &whole(4)",
        "c * c <= &(a * b) * &whole(4)",
    ),
    Mutation(
        "safe-bound",
        "ipopt-lp/src/certificate.rs",
        "if least > 0.0 { lo } else { hi }",
        "if least > 0.0 { hi } else { lo }",
    ),
    Mutation(
        "loaded-branch",
        "ipopt-model/src/files/minibex/builtins.rs",
        "select(holds, yes, no))",
        "select(holds, no, yes))",
    ),
    Mutation(
        "traced-path",
        "ipopt-model/src/trace/facts.rs",
        "[least < limit, may_equal, most > limit]",
        "[least < limit - 1.0, may_equal, most > limit]",
    ),
    Mutation(
        "solution-lost",
        "ipopt-core/src/contract/system.rs",
        "        if self.jacobian.excludes(lane) {",
        "        if !self.jacobian.admits(lane, true) {",
    ),
    Mutation(
        "claim-side",
        "ipopt-core/src/questions/claim.rs",
        "ends, [-above, -below]),",
        "ends, [-above - 1e-9, -below - 1e-9]),",
    ),
    Mutation(
        "tree-message",
        "ipopt-core/src/structure/tree/link.rs",
        "Pack::min(low.0.level, high.0.level_under(&low.0.slope, high.1))",
        "low.0.level",
    ),
    Mutation(
        "rounding-direction",
        "ipopt-interval/src/arithmetic/basic.rs",
        "a.hi().add_up(b.hi())",
        "a.hi().add_down(b.hi())",
    ),
    Mutation(
        "derivative-rule",
        "ipopt-interval/src/operation/unary.rs",
        "slope: over(1.0, x.sqr() + A::number(1.0));",
        "slope: over(1.0, x.abs() + A::number(1.0));",
    ),
    Mutation(
        "gamma-valley",
        "ipopt-interval/src/scalar/gamma.rs",
        "if !self.digamma(x).contains(0.0) {",
        "if !self.digamma(x).contains(1.0) {",
    ),
    Mutation(
        "backward-rule",
        "ipopt-interval/src/operation/unary.rs",
        "preimage: with_magnitude(x, y.elementary(&ACOSH));",
        "preimage: y.elementary(&ACOSH);",
    ),
]
