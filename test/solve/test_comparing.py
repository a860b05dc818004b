"""The methods of --compare, its advice and its exit status."""

import json
import shlex

import numpy as np
import pytest
import scipy.sparse as sp
from cli_support import SMALL, installed_peers, laplacian, random_matrix, read, require, write, write_xml

# Our methods get no more than a diagonal, with which two iterations are too few.
CRIPPLED = (*SMALL, "--compare", "--paper", "--lmax", 0, "--set", "mlrsai: max levels=1",
            "--set", "fact: ilut level-of-fill=200", "--max-iterations", 2)


def test_each_method_has_what_it_gives_alone(run_program, solve):
    peers = installed_peers(run_program)
    report = solve(*SMALL, "--compare", "--epsilon", 0.2, ranks=2)
    names = [row["method"] for row in report["comparison"]]
    assert names == ["RSAI", "SPAI", "PSAI", "ILUT", "RILUK", "MLRSAI", "JACOBI", *peers]
    rows = dict(zip(names, report["comparison"]))
    assert report["method"] == "RSAI" and rows["JACOBI"]["parameters"] == {}
    for name, options in [("SPAI", ("--epsilon", 0.2)), ("ILUT", ("--set", "fact: ilut level-of-fill=2")),
                          ("JACOBI", ()), *((name, ()) for name in peers)]:
        alone = solve(*SMALL, "--prec", name, *options, ranks=2)
        assert all(rows[name][key] == alone[key] for key in ("spar", "iterations", "relative_residual"))


@pytest.mark.parametrize("ranks", [1, 2, 3])
def test_the_direct_solver_is_exact_on_any_ranks(run_program, solve, tmp_path, ranks):
    require(run_program, "KLU2")
    A, b = random_matrix()[np.random.default_rng(3).permutation(60)], np.arange(60.0)
    report = solve(write(tmp_path / "A.mtx", A), "--rhs", write(tmp_path / "b.mtx", b), "--prec", "klu2",
                   "--write-x", tmp_path / "x.mtx", ranks=ranks)
    assert report["iterations"] == 1
    np.testing.assert_allclose(read(tmp_path / "x.mtx"), np.linalg.solve(A.toarray(), b), rtol=1e-10)


@pytest.mark.parametrize("ranks", [1, 3])
def test_a_singular_matrix_fails_only_the_direct_solver(run_program, solve, tmp_path, ranks):
    require(run_program, "KLU2")
    A = sp.block_diag([random_matrix(), np.ones((2, 2))])
    report = solve(write(tmp_path / "A.mtx", A), "--compare", ranks=ranks)
    assert report["converged"] and report["comparison"][-1]["ending"] == "set-up failed"
    assert any("KLU2 failed" in note for note in report["notes"])


def test_a_factorisation_that_would_take_long_is_left_out(run_program, solve):
    require(run_program, "KLU2")
    report = solve("--problem", "convdiff3d:44", "--compare", "--lmax", 0, "--max-iterations", 1,
                   "--set", "mlrsai: max levels=1", "--prec", "RSAI", ranks=2)
    assert (report["comparison"][-1]["method"], report["comparison"][-1]["ending"]) == ("KLU2", "skipped")
    assert any("KLU2 is left out" in note and "multiply-adds" in note for note in report["notes"])


@pytest.mark.parametrize("ranks", [1, 2])
def test_the_advice_is_the_recommended_method_and_following_it_works(run_program, solve, ranks):
    if ranks > 1:
        require(run_program, "KLU2")  # ILUT is exact only on one.
    process = run_program("rsai-solve", *CRIPPLED, "--json", ranks=ranks)
    report = json.loads(process.stdout)
    assert process.returncode == 0 and not report["converged"]
    advice, = report["advice"]
    options = shlex.split(advice.split("  (")[0])
    assert options[:2] == ["--prec", report["recommendations"][0]["method"]]
    assert solve(*(word for word in CRIPPLED if word != "--compare"), *options, ranks=ranks)["converged"]


@pytest.mark.parametrize("options", [("--prec", "RSAI"), ("--xml", "s.xml"), ("--write-x", "x.mtx"),
                                     ("--report", "r.html")])
def test_with_a_named_method_or_a_file_the_exit_status_is_that_of_the_method(solve, tmp_path, options):
    write_xml(tmp_path / "s.xml", {"Prec Type": "RSAI"})
    report = solve(*CRIPPLED, *options, cwd=tmp_path)
    assert report["recommendations"] and not report["converged"]


def test_where_nothing_converges_the_advice_names_no_method_and_the_status_is_1(solve):
    report = solve(*SMALL, "--compare", "--max-iterations", 0)
    assert not report["converged"] and not report["recommendations"]
    assert report["advice"] and "--prec" not in " ".join(report["advice"])


@pytest.mark.parametrize("ranks", [1, 2, 3])
def test_under_cg_a_method_that_is_not_symmetric_is_skipped_and_keeps_its_entry(run_program, tmp_path, ranks):
    process = run_program("rsai-solve", write(tmp_path / "A.mtx", laplacian(30)), "--compare",
                          "--solver", "CG", "--json", "--report", tmp_path / "r.html", ranks=ranks)
    rows = {row["method"]: row for row in json.loads(process.stdout)["comparison"]}
    assert process.returncode == 0 and rows["MLRSAI"]["converged"] and rows["MLRSAI"]["skipped"] is None
    for name in ("RSAI", "SPAI", "PSAI", "ILUT"):
        assert [rows[name][key] for key in ("ending", "converged", "iterations")] == ["skipped", False, 0]
        assert "symmetric" in rows[name]["skipped"] and rows[name].keys() == rows["MLRSAI"].keys()


def test_a_method_that_the_user_names_is_never_skipped(solve, tmp_path):
    report = solve(write(tmp_path / "A.mtx", laplacian(9)), "--compare", "--solver", "CG", "--prec", "SPAI")
    assert report["iterations"] > 0


def test_each_result_is_told_once_on_standard_error(run_program, tmp_path):
    process = run_program("rsai-solve", write(tmp_path / "A.mtx", laplacian(9)), "--compare", "--json",
                          ranks=2)
    told = [line.split(": ")[1] for line in process.stderr.splitlines() if line.startswith("compared: ")]
    rows = json.loads(process.stdout)["comparison"]
    assert sorted(told) == sorted(f"{row['method']} with {row['solver']}" for row in rows)


@pytest.mark.parametrize("ranks", [1, 2, 3])
def test_the_time_limit_stops_our_set_ups_and_any_solve(solve, ranks):
    report = solve("--problem", "convdiff3d:12", "--compare", "--time-limit", 1e-9, ranks=ranks)
    rows = {row["method"]: row for row in report["comparison"]}
    assert {row["ending"] for row in rows.values()} <= {"time limit", "skipped"}
    assert all(rows[name]["spar"] is None for name in ("RSAI", "SPAI", "PSAI", "MLRSAI"))
    assert report["command"].endswith("--compare --json --time-limit 0") and "1e-09" not in report["command"]


@pytest.mark.parametrize("options", [("--compare", "--time-limit", -1), ("--compare", "--time-limit", "nan"),
                                     ("--time-limit", 5)])
def test_a_time_limit_that_makes_no_sense_is_refused(refusal, options):
    assert "--time-limit" in refusal(*SMALL, *options)


def test_the_estimate_for_the_direct_solver_counts_the_fill_that_a_zero_diagonal_brings(
        run_program, solve, application):
    require(run_program, "KLU2")
    report = solve(f"{application('stokes', 32)}.mtx", "--compare", "--max-iterations", 0, "--lmax", 0,
                   "--set", "mlrsai: max levels=1", "--time-limit", 1)
    assert report["comparison"][-1]["ending"] == "skipped"
