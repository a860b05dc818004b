"""--prec auto, and the advice that leads to the best choice."""

import os
import shlex
import subprocess

import numpy as np
import pytest
import scipy.sparse as sp
import scipy.sparse.csgraph
from cli_support import SMALL, laplacian, write
from conftest import MPI_ENVIRONMENT

NO_LU = ("--set", "mlrsai: direct=off")


@pytest.mark.parametrize("ranks", [1, 2, 3])
@pytest.mark.parametrize("system, solver", [("laplace:12", "CG"), ("convdiff3d:12", "BiCGStab"),
                                            ("oseen:24", "GMRES")])
def test_auto_is_mlrsai_under_the_solver_that_suits_its_cycle(solve, system, solver, ranks):
    auto, named = (solve("--problem", system, *NO_LU, *options, ranks=ranks)
                   for options in (("--prec", "auto"), ("--prec", "MLRSAI", "--solver", solver)))
    assert auto["converged"] and not auto["notes"] and not auto["advice"]
    assert all(auto[key] == named[key] for key in ("method", "solver", "iterations", "levels"))


def test_auto_follows_the_cycle_and_not_the_matrix(solve, tmp_path):
    negative = write(tmp_path / "A.mtx", -laplacian(30))
    assert [(report["solver"], report["converged"]) for report in (
        solve(negative, "--prec", "Auto", *options)
        for options in ((), ("--set", "symmetric=off"), ("--solver", "TFQMR")))] == [
            ("CG", True), ("BiCGStab", True), ("TFQMR", True)]


def test_what_auto_tunes_reads_back(solve, tmp_path):
    report = solve("--problem", "laplace:10", "--prec", "auto", "--tune", tmp_path / "best.xml")
    again = solve("--problem", "laplace:10", "--xml", tmp_path / "best.xml")
    assert all(again[key] == report[key] for key in ("method", "solver", "iterations"))


def test_the_advice_is_a_command_that_a_shell_runs(run_program, tmp_path):
    write(tmp_path / "A.mtx", laplacian(40)).rename(tmp_path / "Ann's $A.mtx")
    failed = run_program("rsai-solve", "Ann's $A.mtx", "--rhs=random", "--solver", "CG", "--epsilon", 0.9,
                         "--set", "Maximum Iterations=20", "--prec", "RSAI", "--tolerance", 1e-9,
                         cwd=tmp_path)
    command = failed.stdout.split("What to try:\n")[1].splitlines()[0]
    assert failed.returncode == 1 and shlex.split(command)[1] == "Ann's $A.mtx"
    followed = subprocess.run(command, shell=True, cwd=tmp_path, text=True, capture_output=True,
                              check=False, env={**MPI_ENVIRONMENT, **os.environ})
    assert followed.returncode == 0 and "iterations of CG" in followed.stdout, followed.stderr


def test_on_several_ranks_the_command_starts_as_many(solve):
    report = solve(*SMALL, "--max-iterations", 1, ranks=2)
    assert report["command"].startswith("mpirun -n 2 ") and solve(*SMALL)["command"] is None


def test_a_graph_is_offered_no_hint(solve, tmp_path):
    rng = np.random.default_rng(1)
    parents = [rng.integers(child) for child in range(1, 3000)]
    tree = sp.coo_matrix((np.ones(2999), (np.arange(1, 3000), parents)), shape=(3000, 3000))
    A = write(tmp_path / "A.mtx", scipy.sparse.csgraph.laplacian(tree + tree.T) + 1e-6 * sp.identity(3000))
    report = solve(A, "--rhs", "random", "--prec", "auto", "--set", "mlrsai: method=definite",
                   "--max-iterations", 50, "--tolerance", 1e-30)
    assert report["iterations"] == 50 and report["advice"]
    advice = " ".join(report["advice"])
    assert not any(hint in advice for hint in ("--coordinates", "--block-size", "--fields"))
