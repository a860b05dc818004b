"""rsai-device-bench on small systems, on whichever node Trilinos has."""

import json

import pytest
from problems import PROBLEMS

MATRIX = "%%MatrixMarket matrix coordinate real general\n"
ARRAY = "%%MatrixMarket matrix array real general\n"
IDENTITY = MATRIX + "2 2 2\n1 1 1\n2 2 1\n"


@pytest.fixture(scope="module")
def bench(run_program):
    def run(*arguments, status=0, ranks=1):
        process = run_program("rsai-device-bench", *arguments, "--repeats", 1, "--json", ranks=ranks)
        assert process.returncode == status, process.stderr + process.stdout
        report = json.loads(process.stdout)
        assert report["ranks"] == ranks
        return report["results"]

    return run


@pytest.mark.parametrize("ranks", [1, 2])
def test_each_method_is_set_up_solved_and_refreshed_on_the_laplacian(bench, ranks):
    results = bench("laplace:12", "--methods", "rsai,frsai,mlrsai", ranks=ranks)
    assert [(r["method"], r["solver"]) for r in results] == [
        ("rsai", "bicgstab"), ("frsai", "cg"), ("mlrsai", "cg")]
    for r in results:
        assert r["converged"] and r["relative_residual"] <= 1e-8 and 1 < r["iterations"] < 40
        assert min(r["product_ms"], r["apply_ms"], r["setup_ms"], r["solve_ms"]) > 0
        assert r["bytes_of_a"] == 12 * r["nnz"] + 8 * 12**3
        assert r["copied_over_a"] * r["bytes_of_a"] == pytest.approx(r["copied_bytes"], rel=1e-5)
        if r["host_columns"] is not None:
            assert r["host_column_share"] * 12**3 == pytest.approx(r["host_columns"], rel=1e-5)
        if refresh := r["refresh"]:
            assert min(refresh["first_ms"], refresh["later_ms"]) > 0 and refresh["fallbacks"] == []
            assert refresh["converged"] and abs(refresh["iterations"] - r["iterations"]) <= 3
    assert results[0]["refresh"] and results[2]["refresh"]


def test_frsai_is_refreshed_exactly_where_the_library_takes_the_key(bench, run_program):
    takes_key = run_program("rsai-device-bench", "--set", "frsai: initial pattern=previous",
                            "--methods", "frsai", "laplace:2").returncode == 0
    result, = bench("laplace:6", "--methods", "frsai")
    assert (result["refresh"] is not None, result["refresh_error"]) == (takes_key, None)


def test_the_generated_systems_have_the_sizes_of_the_reference_and_one_b_on_any_ranks(bench):
    sizes = {"laplace": 7, "recirculation": 20, "reservoir": 8}
    arguments = [*(f"{name}:{n}" for name, n in sizes.items()), "--methods", "rsai", "--no-refresh",
                 "--max-iterations", 2]
    one, three = (bench(*arguments, status=1, ranks=ranks) for ranks in (1, 3))
    for (name, n), alone, shared in zip(sizes.items(), one, three, strict=True):
        a = PROBLEMS[name](n)
        assert (shared["rows"], shared["nnz"], shared["refresh"]) == (a.shape[0], a.nnz, None)
        assert (shared["iterations"], shared["converged"]) == (2, False)
        assert shared["relative_residual"] == pytest.approx(alone["relative_residual"], rel=1e-4)


@pytest.mark.parametrize("name, size, solver, hints", [
    ("elasticity3d", 3, "cg", {"block size", "coordinates"}), ("stokes", 12, "bicgstab", {"fields"})])
def test_a_finite_element_system_is_read_with_its_hints(bench, application, name, size, solver, hints):
    prefix = application(name, size)
    described = json.loads(prefix.with_suffix(".json").read_text())
    result, = bench(prefix, "--set", "mlrsai: direct=off", "--set", "mlrsai: coarse size=60", ranks=2)
    assert (result["rows"], result["nnz"]) == (described["rows"], described["entries"])
    assert (result["system"], result["solver"]) == (name, solver) and hints <= set(result["hints"])
    assert result["converged"] and len(result["level_rows"]) > 1


def test_entries_may_come_in_any_order_and_twice_on_more_ranks_than_rows(bench, tmp_path):
    # Unless the two entries at (2, 2) are added, A is singular.
    (tmp_path / "a.mtx").write_text(MATRIX + "% A comment.\n2 2 5\n2 2 1\n1 2 1\n2 1 1\n1 1 1\n2 2 1\n")
    result, = bench(tmp_path / "a.mtx", "--no-refresh", ranks=3)
    assert (result["nnz"], result["converged"]) == (4, True)


def test_a_method_that_throws_is_reported_and_the_others_still_run(bench):
    refused, solved = bench("recirculation:10", "--methods", "frsai,rsai", status=1)
    assert "symmetric" in refused["error"] and "setup_ms" not in refused
    assert solved["error"] is None and solved["converged"]


def test_the_table_has_a_full_row_for_each_system_and_method(run_program):
    process = run_program("rsai-device-bench", "laplace:5", "recirculation:8", "--methods", "frsai,rsai")
    headings, rule, *rows = [line[1:-1].split("|") for line in process.stdout.splitlines() if line[:1] == "|"]
    assert {len(row) for row in [rule, *rows]} == {len(headings)}
    assert [(row[0].strip(), row[2].strip()) for row in rows] == [
        (system, method) for system in ("laplace:5", "recirculation:8") for method in ("frsai", "rsai")]
    assert "frsai on recirculation:8 threw" in process.stdout


def test_help_is_the_programs_own(run_program):
    process = run_program("rsai-device-bench", "--help")
    assert process.returncode == 0 and process.stdout.startswith("usage: rsai-device-bench")


@pytest.mark.parametrize("arguments, files, cause", [
    ([], {}, "name a system"),
    (["laplace:0"], {}, "whole number from 1 to 1290"),
    (["reservoir:4:2"], {}, "expected reservoir:N"),
    (["laplace:3", "--methods", "ilut"], {}, 'not "ilut"'),
    (["laplace:3", "--repeats"], {}, "needs a value"),
    (["laplace:3", "--fast"], {}, "no option --fast"),
    (["laplace:3", "--set", "mlrsai: max level=2"], {}, "mlrsai: max levels"),
    (["a"], {}, "a.mtx: cannot be read"),
    (["a"], {"a.mtx": IDENTITY.replace("general", "symmetric")}, "real general"),
    (["a"], {"a.mtx": MATRIX + "2 2 2\n1 1 1\n"}, "ends too soon"),
    (["a"], {"a.mtx": MATRIX + "2 2 1\n1 3 1\n"}, "line 3: expected a whole number from 1 to 2"),
    (["a"], {"a.mtx": MATRIX + "2 3 0\n"}, "not square"),
    (["a"], {"a.mtx": IDENTITY, "a.json": '{"block_size": 3}'}, "does not divide"),
    (["a"], {"a.mtx": IDENTITY, "a_b.mtx": ARRAY + "1 1\n1\n"}, "a_b.mtx: expected 2 rows"),
])
def test_bad_input_is_refused_with_its_cause(run_program, tmp_path, arguments, files, cause):
    for name, text in files.items():
        (tmp_path / name).write_text(text)
    process = run_program("rsai-device-bench", *arguments, cwd=tmp_path)
    assert (process.returncode, process.stdout) == (2, "") and cause in process.stderr
