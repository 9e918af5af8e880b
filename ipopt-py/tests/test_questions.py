"""The questions beside the minimum."""

import ipsolve
import numpy as np
import pytest
from scipy import optimize


def test_every_solution():
    result = ipsolve.solutions(lambda x: [x @ x - 5, x[0] * x[1] - 2], [(-9, 9)] * 2)
    assert result.status == "complete" and all(box.unique for box in result.solutions)
    middles = np.array([box.bounds.mean(axis=1) for box in result.solutions])
    assert middles == pytest.approx(np.array([[-2, -1], [-1, -2], [1, 2], [2, 1]]))


def test_a_region():
    disc = optimize.NonlinearConstraint(lambda x: x @ x, 0, 1)
    result = ipsolve.solutions(disc, [(-2, 2)] * 2, box_width=0.05)
    inner, boundary = (np.diff(it).prod(axis=1).sum() for it in (result.inner, result.boundary))
    assert 2.8 < inner <= np.pi <= inner + boundary < 3.5


def test_claims():
    assert ipsolve.prove_at_least(lambda x: np.cosh(x[0]) - np.cos(x[0]), 0, [(-3, 3)]).success
    refuted = ipsolve.prove_at_most(lambda x: x[0] * np.sin(x[0]), 1.8, [(0, 3)])
    assert refuted.status == "refuted" and refuted.fun > 1.8
    undefined = ipsolve.prove_at_least(lambda x: np.sqrt(x[0]), -1, [(-1, 1)])
    assert undefined.status == "refuted" and undefined.x[0] < 0


def test_both_ends():
    minimum, maximum = ipsolve.value_range(lambda x: x[0] * (2 - x[0]), [(0, 3)])
    assert (minimum.fun, maximum.fun) == pytest.approx((-3, 1), abs=1e-5)


def test_a_conflict():
    rows = [optimize.LinearConstraint([[1, 1]], -9, 9), {"type": "ineq", "fun": lambda x: x[0] - 2}]
    assert ipsolve.conflict(rows, [(0, 1)] * 2).conflict == ["constraints[1]", "x[0] <= 1"]
    assert ipsolve.conflict(rows, [(0, 3)] * 2).status == "feasible"


def test_constraints_in_the_result():
    row = {"type": "ineq", "fun": lambda x: x[0] - 3}
    (at_point,) = ipsolve.minimize(lambda x: x[0] ** 2, [(0, 9)], constraints=row).constraints
    assert at_point.active and at_point.multiplier == pytest.approx(6, rel=1e-4)


def test_a_checkpoint(tmp_path):
    ask = {"constraints": lambda x: np.sin(x * x[::-1]) - x / 9, "bounds": [(0.5, 4), (0.6, 5)]}
    whole = ipsolve.solutions(**ask)
    assert ipsolve.solutions(**ask, box_limit=3, checkpoint=tmp_path / "p").status == "box_limit"
    assert len(ipsolve.solutions(**ask, resume=tmp_path / "p").solutions) == len(whole.solutions)


def test_an_unknown_option():
    with pytest.raises(TypeError, match="time_limit"):
        ipsolve.minimize(np.sum, [(0, 1)], timelimit=1)
