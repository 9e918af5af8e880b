"""`minimize` on SciPy's forms of problem, and its limits."""

import math
import os
import signal
import subprocess
import sys
import threading
import time

import ipsolve
import numpy as np
import pytest
from scipy import optimize, sparse


def assert_proves(result, optimum, slack=1e-7):
    assert result.status == "optimal" and result.success
    assert result.lower - slack <= optimum <= result.upper + slack
    assert result.fun == pytest.approx(optimum, abs=1e-5, rel=1e-5)


def hard(x):
    """Far too many local minima to finish, in variables that all meet."""
    return np.sum(np.sin(np.outer(x, x[::-1] + np.arange(len(x)))))


def test_a_plain_function():
    result = ipsolve.minimize(lambda x: np.sin(x[0]) * x[1] ** 2, bounds=[(-3, 3), (0, 1)])
    assert_proves(result, -1)
    assert result.x == pytest.approx([-math.pi / 2, 1], abs=1e-3)


@pytest.mark.parametrize(
    "bounds",
    [
        [(1, None), (None, 5)],
        np.array([[1, 9], [-9, 5]]),
        optimize.Bounds([1, -np.inf], [np.inf, 5]),
    ],
)
def test_forms_of_bounds(bounds):
    assert_proves(ipsolve.minimize(lambda x, a: x[0] ** 2 + (x[1] - a) ** 2, bounds, args=(7,)), 5)


def test_one_bound_serves_all_variables_of_a_start():
    assert_proves(ipsolve.minimize(np.sum, optimize.Bounds(1, 2), x0=[2, 2, 2]), 3)


@pytest.mark.parametrize(
    "constraints",
    [
        {"type": "ineq", "fun": lambda x: x[0] + x[1] - 2},
        [{"type": "eq", "fun": lambda x, b: [x[0] + x[1] - b, x[0] - x[1]], "args": (2,)}],
        optimize.LinearConstraint([[1, 1]], 2, 3),
        optimize.LinearConstraint(sparse.csr_array([[-1, -1], [1, 0]]), -np.inf, [-2, 5]),
        (optimize.NonlinearConstraint(np.prod, 1, np.inf), optimize.Bounds(0, 9)),
    ],
)
def test_forms_of_constraints(constraints):
    assert_proves(ipsolve.minimize(lambda x: x @ x, [(-4, 4)] * 2, constraints=constraints), 2)


def test_integers():
    result = ipsolve.minimize(lambda x: np.sum((x - 1.25) ** 2), [(0, 5)] * 2, integrality=[1, 0])
    assert_proves(result, 0.0625)
    assert result.x[0] == 1


def test_an_infeasible_problem_and_its_loosening():
    row = {"type": "ineq", "fun": lambda x: x[0] - 1 - 1e-12}
    result = ipsolve.minimize(np.sum, [(0, 1)], constraints=row)
    assert (result.status, result.success, result.x, result.fun) == (
        "infeasible",
        False,
        None,
        None,
    )
    assert_proves(ipsolve.minimize(np.sum, [(0, 1)], constraints=row, ineq_tol=1e-8), 1)


def test_a_limit_keeps_the_best_point():
    result = ipsolve.minimize(hard, [(-9, 9)] * 12, time_limit=0.3)
    assert result.status == "time_limit" and not result.success
    assert result.lower < result.fun == hard(result.x)


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        ({"bounds": [(1, 0)]}, "reversed"),
        ({"bounds": (0, 1)}, "pair for each"),
        ({"integrality": [1, 0]}, "integrality"),
        ({"integrality": [2]}, "integrality"),
        ({"x0": [1, 2]}, "starting values"),
        ({"time_limit": -1}, "time_limit"),
        ({"abs_tol": math.nan}, "abs_tol"),
        ({"constraints": {"type": "le", "fun": sum}}, "'ineq'"),
        ({"constraints": optimize.LinearConstraint([[1, 1]], 0, 1)}, "2 columns"),
        ({"constraints": optimize.NonlinearConstraint(sum, [0, 0], 1)}, "2 limits"),
    ],
)
def test_bad_arguments_are_named(arguments, words):
    with pytest.raises(ValueError, match=words):
        ipsolve.minimize(np.sum, **{"bounds": [(0, 1)], **arguments})


def test_other_threads_run_during_a_search_and_ctrl_c_ends_it():
    def interrupt_once_searching():
        while sys._current_frames()[threading.main_thread().ident].f_code.co_name != "ask":
            time.sleep(0.01)
        time.sleep(0.3)
        os.kill(os.getpid(), signal.SIGINT)

    # A process that a shell starts in the background ignores SIGINT.
    signal.signal(signal.SIGINT, signal.default_int_handler)
    # The search has no limit, so only a thread that gets the GIL can end it.
    threading.Thread(target=interrupt_once_searching).start()
    with pytest.raises(KeyboardInterrupt):
        ipsolve.minimize(hard, [(-9, 9)] * 12)


def test_the_command_is_installed(tmp_path):
    model = tmp_path / "well.bch"
    model.write_text("variables x in [-2, 2]; minimize (x - 1)^2 + 3;")
    command = os.path.join(os.path.dirname(sys.executable), "ipsolve")
    assert "optimal" in subprocess.check_output([command, model], text=True)
    assert subprocess.run([command, tmp_path / "none.nl"], check=False).returncode == 2
