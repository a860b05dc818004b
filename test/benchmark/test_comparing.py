"""rsai-bench's comparison, and what becomes of a method that fails."""

import shutil
import sys
from pathlib import Path

import numpy as np
import pytest
import scipy.io
import scipy.sparse as sp

from bench_support import banded, report_of, tables_in, worker_of, write
from rsai_bench.inputs import Source
from rsai_bench.study import Study
from rsai_bench.trials import Method
from rsai_bench.worker import Failure, Launch, Worker

ONCE = ("--repeats", 1)


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    folder = tmp_path_factory.mktemp("matrices")
    write(folder / "deeper" / "band.mtx", banded(80))
    write(folder / "shift.mtx", sp.csr_matrix(np.roll(np.diag(np.arange(1.0, 41)), 1, axis=1)))
    (folder / "broken.mtx").write_text("<html></html>")
    (folder / "notes.txt").write_text("not a matrix")
    return folder


@pytest.fixture(scope="module")
def comparison(run_program, folder):
    return report_of(run_program("rsai-bench", folder, "--problem", "convdiff3d:6", "--repeats", 3,
                                 "--enough", 1000, "--large", 100, "--json"))


def test_it_takes_the_matrices_of_a_folder_and_names_those_that_it_cannot_read(comparison):
    assert [(row["matrix"], row["n"]) for row in comparison["matrices"]] == [
        ("band", 80), ("shift", 40), ("convdiff3d:6", 216)]
    assert [Path(cause.split(":")[0].split(",")[0]).name
            for cause in comparison["skipped"] if "hypre" not in cause] == ["broken.mtx"]


@pytest.mark.parametrize("key, options", [
    ("rsai", []), ("ilut", ["--prec", "ILUT", "--set", "fact: ilut level-of-fill=2"])])
def test_its_solves_are_those_of_rsai_solve(comparison, solve, key, options):
    expected = solve("--problem", "convdiff3d:6", *options)
    trial = comparison["matrices"][2]["methods"][key]
    assert trial["iterations"] == expected["iterations"]
    assert trial["relative_residual"] == pytest.approx(expected["relative_residual"], rel=1e-6, abs=0)
    assert trial["setup_seconds"] == sorted(trial["setup_samples"])[1]


def test_spar_counts_the_factors_of_an_incomplete_lu(comparison):
    methods = comparison["matrices"][0]["methods"]
    assert methods["riluk"]["spar"] == 1 < methods["ilut"]["spar"]


def test_a_method_that_fails_is_counted_out_and_the_run_goes_on(comparison):
    shift = comparison["matrices"][1]["methods"]
    assert shift["rsai"]["converged"] and not shift["riluk"]["converged"]
    assert shift["riluk"]["total_seconds"] is None and shift["riluk"]["break_even"] is None
    assert [comparison["summary"][key]["solved"] for key in ("rsai", "riluk")] == [3, 2]


def test_the_mean_is_that_of_the_rows(comparison):
    ratios = [row["methods"]["rsai"]["total_seconds"] / row["methods"]["ilut"]["total_seconds"]
              for row in comparison["matrices"] if row["nnz"] > 100]
    assert len(ratios) == 2
    assert comparison["summary"]["ilut"]["total_ratio"] == pytest.approx(np.sqrt(np.prod(ratios)))


@pytest.mark.parametrize("outer, inner", [(2, 1), (1, 3)])
def test_it_prints_one_report_under_mpirun_and_with_its_own_ranks(run_program, comparison, outer, inner):
    report = report_of(run_program("rsai-bench", "--problem", "convdiff3d:6", *ONCE, "--json",
                                   "--methods", "rsai,ilut", "--ranks", inner, ranks=outer))
    methods = report["matrices"][0]["methods"]
    assert report["ranks"] == outer * inner
    assert all(trial["converged"] for trial in methods.values())
    assert methods["rsai"]["entries"] == comparison["matrices"][2]["methods"]["rsai"]["entries"]


def test_a_set_up_past_the_time_limit_is_a_cell_in_the_table(run_program):
    # With its full rows kept and no way to reach epsilon, this would take days.
    process = run_program("rsai-bench", "--problem", "arrow:50000", "--methods", "reference,jacobi", *ONCE,
                          "--set", "rsai: dense lines=keep", "--set", "rsai: epsilon=0", "--time-limit", 3)
    details, _, summary = tables_in(process.stdout)
    assert details[0]["Iterations"] == "over 3 s"
    assert [row["Solved of 1"] for row in summary] == ["0", "1"]


def test_a_crash_costs_one_step(tmp_path):
    program = tmp_path / "fragile"
    program.write_text(f"""#!{sys.executable} -u
import sys
print("{{}}")
while line := sys.stdin.readline().strip():
    if "break" in line:
        sys.exit("out of luck")
    print(line)
""")
    program.chmod(0o755)
    with Worker(Launch(program, "")) as worker:
        with pytest.raises(Failure, match="crashed: out of luck"):
            worker.ask("break")
        assert worker.ask("go on") == {"task": "go on"}


@pytest.mark.parametrize("ranks", [1, 2, 3])
def test_parasails_gives_a_right_inverse(programs, folder, tmp_path, ranks):
    with worker_of(programs, ranks) as worker:
        if not worker.facts["hypre"]:
            pytest.skip("built without hypre")
        Source("band", folder / "deeper" / "band.mtx").load(worker)
        Method("", "ParaSails", {"threshold": 0.0, "levels": 1, "filter": 0.0}).set_up(worker)
        worker.ask("write M", tmp_path / "M.mtx")
    A, M = banded(80).toarray(), scipy.io.mmread(tmp_path / "M.mtx").toarray()
    assert np.count_nonzero(M) > np.count_nonzero(A)
    # The gradient of ||AM - I|| vanishes on the pattern of M.
    assert abs(A.T @ (A @ M - np.eye(80)))[M != 0].max() < 1e-12


@pytest.mark.parametrize("arguments, cause, ranks", [
    (["missing.mtx"], "missing.mtx: no such file", 2),
    (["."], "holds no matrix file", 1),
    (["--problem", "cube:3"], "the problems are laplace:N", 1),
    (["--methods", "rsai,ilu"], "'ilu' is not one of", 1),
    (["--repeats", "0"], "whole number", 1),
    (["--set", "rsai: epsilom=0.2"], "Did you mean", 1),
    (["counts"], "without mpirun", 2)])
def test_bad_usage_gets_one_message(run_program, tmp_path, arguments, cause, ranks):
    process = run_program("rsai-bench", *arguments, cwd=tmp_path, ranks=ranks)
    messages = [line for line in process.stderr.splitlines() if line.startswith("rsai-bench: ")]
    assert (process.returncode, process.stdout, len(messages)) == (2, "", 1), process.stderr
    assert cause in messages[0]


def test_before_its_worker_is_built_it_says_how_to_build_it(run_program, programs, tmp_path):
    (tmp_path / "bin").mkdir()
    process = run_program(shutil.copy(programs / "rsai-bench", tmp_path / "bin"))
    assert process.returncode == 2 and f"cmake --build {tmp_path} --target rsai-bench" in process.stderr


@pytest.mark.parametrize("cause", ["crashed", "A.mtx: crashed"])
def test_a_file_that_is_left_out_is_named_once(cause):
    study = Study(options=None, worker=None, plan=None, skipped=[])
    study.leave_out(Source("A", Path("A.mtx")), Failure(cause))
    assert study.skipped == ["A.mtx: crashed"]
