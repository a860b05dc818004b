"""The commands that set one measurement against another, on small problems."""

import pytest

from bench_support import report_of

SMALL = ("--problem", "convdiff3d:8")


@pytest.fixture
def bench(run_program):
    return lambda *arguments: report_of(run_program("rsai-bench", *arguments, "--json"))


def test_both_kernels_build_the_published_method(bench, solve):
    report = bench("kernel", *SMALL, "--repeats", 1, "--large", 0)
    row, = report["matrices"]
    assert row["fast_spar"] == pytest.approx(solve(*SMALL, "--paper")["spar"])
    assert row["reference_spar"] == pytest.approx(row["fast_spar"], rel=0.02)
    assert report["mean_ratio"] == pytest.approx(row["reference_seconds"] / row["fast_seconds"])


def test_a_refresh_preconditions_as_well_for_less_work(bench):
    row, = bench("refresh", *SMALL, "--repeats", 1, "--ranks", 2)["matrices"]
    assert abs(row["refresh_iterations"] - row["full_iterations"]) <= 1
    assert row["refresh_statistics"]["total_work"] < row["full_statistics"]["total_work"]
    assert row["ratio"] == row["full_seconds"] / row["refresh_seconds"]


def test_apply_is_set_against_a_plain_product(bench):
    row, = bench("apply", *SMALL, "--products", 3, "--ranks", 2)["matrices"]
    assert row["ratio"] == pytest.approx(row["apply_seconds"] / row["plain_seconds"])


def test_peak_memory_is_set_against_the_bytes_of_a_and_m(bench):
    row, = bench("memory", "--problem", "convdiff3d:20")["matrices"]
    assert row["matrix_bytes"] == 12 * (7 * 20**3 - 6 * 20**2 + row["entries"]) + 16 * (20**3 + 1)
    peak = max(row[f"{step}_peak_bytes"] for step in ("load", "setup", "solve"))
    assert row["ratio"] == peak / row["matrix_bytes"] > 1


def test_ranks_and_threads_are_set_against_one_core(bench):
    report = bench("parallel", *SMALL, "--repeats", 1)
    one, *others = report["runs"]
    threaded = [] if report["skipped"] else [(1, 2)]
    assert [(run["ranks"], run["threads"]) for run in report["runs"]] == [(1, 1), (2, 1), *threaded]
    assert all(run["ratio"] == one["setup_seconds"] / run["setup_seconds"] for run in others)


def test_growth_sets_the_larger_problem_against_the_smaller(bench):
    small, large = bench("growth", "--pair", "arrow:100", "arrow:1000", "--repeats", 1)["runs"]
    assert (small["ratio"], large["row_ratio"]) == (None, 10)
    assert large["ratio"] == large["setup_seconds"] / small["setup_seconds"]


def test_counts_are_those_of_each_number_of_ranks(bench):
    one, three = bench("counts", *SMALL, "--rank-counts", "1,3")["runs"]
    assert (one["ranks"], one["import_rounds"], one["max_bytes_fetched"]) == (1, 0, 0)
    assert (three["ranks"], three["rows_per_rank"], three["entries"]) == (3, 171, one["entries"])
    assert three["import_rounds"] > 0 and three["max_bytes_fetched"] > 0
    assert three["imbalance"] == pytest.approx(3 * three["max_work"] / three["total_work"])


def test_both_readers_read_the_generated_file(bench):
    report = bench("reader", *SMALL, "--repeats", 1)
    assert report["nnz"] == 7 * 8**3 - 6 * 8**2
    assert report["ratio"] == report["tpetra_seconds"] / report["our_seconds"]


def test_the_python_package_is_set_against_cpp_and_scipy(bench, solve):
    pytest.importorskip("ifpack2rsai")
    report = bench("python", *SMALL, "--repeats", 1)
    assert [row["ratio"] for row in report["applies"]] == pytest.approx(
        [row["python_seconds"] / row["cpp_seconds"] for row in report["applies"]])
    ours, *_, spilu = report["solves"]
    assert abs(ours["iterations"] - solve(*SMALL, "--prec", "MLRSAI", "--rhs", "random")["iterations"]) <= 2
    assert spilu["ratio"] == pytest.approx(ours["total_seconds"] / spilu["total_seconds"])
