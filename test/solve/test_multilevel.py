"""rsai-solve with MLRSAI, and the advice that leads to it."""

import shlex

import numpy as np
import pytest
import scipy.sparse as sp
from cli_support import SMALL, laplacian, random_matrix, write, write_xml

GRID = ("--problem", "recirculation:40")
MLRSAI = (*GRID, "--prec", "mlrsai")


@pytest.mark.parametrize("ranks", [1, 2, 3])
def test_the_json_lists_the_levels(solve, ranks):
    report = solve(*MLRSAI, ranks=ranks)
    levels = report["levels"]
    assert report["converged"] and report["method"] == "MLRSAI" and not report["notes"]
    assert (levels[0]["rows"], levels[0]["nnz_a"], levels[0]["ranks"]) == (1600, report["nnz"], ranks)
    assert len(levels) > 1 and levels[-1]["nnz_p"] == levels[-1]["nnz_r"] == 0
    assert all(fine["rows"] > coarse["rows"] for fine, coarse in zip(levels, levels[1:]))
    entries = sum(level[f"nnz_{x}"] for level in levels for x in "ampr")
    assert report["storage"] == pytest.approx(entries / report["nnz"] - 1)


def islands(side, axes, width):
    """Diffusion with a drift, in a box where a fifth of the blocks conduct 100,000 times as well."""
    blocks = np.where(np.random.default_rng(1).random([side // width] * axes) < 0.2, 1e-5, 1)
    resistance = np.kron(blocks, np.ones([width] * axes)).ravel()
    step = sp.diags([1.0, -1.0], [0, -1], (side + 1, side))
    A = 0
    for axis in range(axes):
        D = sp.kron(sp.kron(sp.eye(side**axis), step), sp.eye(side ** (axes - 1 - axis))).tocsr()
        A = A + D.T @ sp.diags(2 / (abs(D) @ resistance)) @ (D + D.minimum(0) * 3 / side)
    return A


# A list that was written for RSAI must do no harm.
@pytest.mark.parametrize("ranks, settings", [(1, ()), (3, ()), (1, ("--epsilon", 0.2, "--lmax", 20))])
@pytest.mark.parametrize("side, axes, width", [(100, 2, 1), (120, 2, 4), (24, 3, 1), (30, 3, 3)])
def test_islands_that_conduct_well_leave_the_iterations_low(
        solve, tmp_path, side, axes, width, ranks, settings):
    A = write(tmp_path / "A.mtx", islands(side, axes, width))
    report = solve(A, "--prec", "MLRSAI", "--rhs", "random", "--tolerance", 1e-7, *settings, ranks=ranks)
    assert report["iterations"] <= 25 and not report["fallbacks"]


def test_one_matrix_has_no_levels(solve):
    report = solve(*SMALL)
    assert (report["levels"], report["fallbacks"], report["storage"]) == (None, None, report["spar"])


def test_every_way_to_give_a_setting_reaches_mlrsai(solve, tmp_path):
    sublist = write_xml(tmp_path / "a.xml", {"MLRSAI": {"Max Levels": 2, "epsilon": 0.2, "filter": "off"}})
    flat = write_xml(tmp_path / "b.xml", {"Application": {
        "Prec Type": "MLRSAI", "mlrsai: max levels": 2, "rsai: epsilon": 0.2, "rsai: filter": "off"}})
    reports = [
        solve(*MLRSAI, "--epsilon", 0.2, "--set", "max levels=2", "--set", "filter=off"),
        solve(*MLRSAI, "--set", "rsai: epsilon=0.2", "--set", "MLRSAI: max levels=2",
              "--set", "rsai: filter=off"),
        solve(*MLRSAI, "--xml", sublist), solve(*GRID, "--xml", flat)]
    assert all(report["levels"] == reports[0]["levels"] and not report["notes"] for report in reports)
    assert len(reports[0]["levels"]) == 2 and reports[0]["spar"] > solve(*MLRSAI)["spar"]


def test_the_switches_of_the_hierarchy_reach_mlrsai_alone_in_every_spelling(solve, tmp_path):
    keys = ("symmetric", "trials", "direct")
    sublist = write_xml(tmp_path / "s.xml", {"MLRSAI": dict.fromkeys(keys, "off")})
    (tmp_path / "s.yaml").write_text("Settings:\n" + "".join(f"  'mlrsai: {key}': off\n" for key in keys))
    A = write(tmp_path / "A.mtx", laplacian(40))
    for options in (("--xml", sublist), ("--xml", tmp_path / "s.yaml"),
                    [word for key in keys for word in ("--set", f"{key}=off")]):
        report = solve(A, "--compare", *options)
        row, = (row for row in report["comparison"] if row["method"] == "MLRSAI")
        assert row["parameters"] == {f"mlrsai: {key}": "off" for key in keys}
        assert not (row["structure"]["symmetric"] or report["parameters"] or report["notes"])


def test_both_reports_show_the_settings_and_the_structure_that_were_used(run_program, solve, tmp_path):
    system = (write(tmp_path / "A.mtx", laplacian(40)), "--prec", "MLRSAI")
    report = solve(*system)
    used = report["used"]
    assert used["epsilon"] > 0 and not report["parameters"] and report["levels"][-1]["is_direct"]
    text = run_program("rsai-solve", *system, "--report", tmp_path / "r.html").stdout
    for words in (f"epsilon = {used['epsilon']}, c = {used['c']}, lmax = {used['lmax']}", "solved directly",
                  "symmetric preconditioner, block size 1, 1 near-null vector, 0 constraint rows"):
        assert words in text and words in (tmp_path / "r.html").read_text()


@pytest.mark.parametrize("ranks", [1, 2])
@pytest.mark.parametrize("options, cause", [
    (("--write-m", "M.mtx"), "not one matrix"),
    (("--set", "mlrsai: max level=2"), 'Did you mean "mlrsai: max levels"'),
    (("--set", "mlrsai: epsilon=0.2"), 'Did you mean "rsai: epsilon"'),
    (("--set", "reuse=all"), "one of: none, pattern")])
def test_bad_usage_is_refused_before_the_matrix_is_read(refusal, tmp_path, options, cause, ranks):
    assert cause in refusal("missing.mtx", "--prec", "MLRSAI", *options, cwd=tmp_path, ranks=ranks)


def test_both_reports_show_the_levels_and_the_fallbacks(run_program, solve, tmp_path):
    needs_no_levels = write(tmp_path / "A.mtx", random_matrix(2500) + 100 * sp.eye(2500))
    for system in (GRID, [needs_no_levels]):
        report = solve(*system, "--prec", "MLRSAI")
        text = run_program("rsai-solve", *system, "--prec", "MLRSAI", "--report", tmp_path / "r.html").stdout
        page = (tmp_path / "r.html").read_text()
        lines = [line.split()[:2] for line in text.splitlines()]
        for place, level in enumerate(report["levels"]):
            assert [str(place), str(level["rows"])] in lines
            assert f"<td>{place}</td><td>{level['rows']}</td>" in page
        assert all(fallback in text and fallback in page for fallback in report["fallbacks"])
    assert report["fallbacks"]


def test_a_comparison_gives_the_keys_of_the_levels_to_mlrsai_alone(solve):
    report = solve(*SMALL, "--compare", "--set", "mlrsai: max levels=1")
    rows = {row["method"]: row for row in report["comparison"]}
    assert len(rows["MLRSAI"]["levels"]) == 1 and not rows["RSAI"]["parameters"] and not report["notes"]


def test_tuning_starts_without_epsilon_and_its_winner_reads_back(solve, tmp_path):
    report = solve(*MLRSAI, "--tune", tmp_path / "best.xml", ranks=2)
    assert "rsai: epsilon" not in report["tuning"][0]["parameters"]
    assert any("rsai: epsilon" in trial["parameters"] for trial in report["tuning"])
    again = solve(*GRID, "--xml", tmp_path / "best.xml", ranks=2)
    assert all(again[key] == report[key] for key in ("method", "parameters", "levels", "iterations"))


@pytest.mark.parametrize("method, ranks", [("RSAI", 1), ("MLRSAI", 2)])
def test_a_misspelt_bare_key_gets_a_note_with_the_likely_one(solve, method, ranks):
    report = solve(*SMALL, "--prec", method, "--set", "epsilom=0.2", "--set", "colour=red", ranks=ranks)
    suspicion, = report["statistics"]["suspect_keys"]
    assert "rsai: epsilon" in suspicion and suspicion in report["notes"] and not report["parameters"]


@pytest.mark.parametrize("limit, converges", [(5000, True), (200, False)])
def test_on_a_fine_grid_the_advice_names_mlrsai_and_that_helps(solve, limit, converges):
    system = ("--problem", "recirculation:100", "--rhs", "random", "--max-iterations", limit)
    slow = solve(*system)
    assert slow["converged"] == converges and slow["advice"][0].startswith("--prec auto")
    quick = solve(*shlex.split(slow["command"])[1:])
    assert quick["converged"] and quick["iterations"] < slow["iterations"] / 4 and not quick["advice"]


def test_a_quick_solve_gets_no_advice_and_a_failed_one_is_sent_to_mlrsai(solve):
    assert not solve(*SMALL)["advice"]
    assert solve("--problem", "oseen:20", "--paper", "--lmax", 0)["advice"][0].startswith("--prec auto")


def test_the_published_method_has_no_filter_and_no_rescue(solve):
    paper, plain, filtered = (solve(*GRID, "--paper", *options)["statistics"] for options in (
        (), ("--set", "filter=off", "--set", "rescue=off"), ("--set", "filter=on")))
    assert paper["frobenius_residual"] == plain["frobenius_residual"] != filtered["frobenius_residual"]
