"""The commands that run on generated systems, and beside another build."""

import shlex
from pathlib import Path
from typing import Any, Callable

import pytest

from bench_support import report_of, tables_in

Program = Callable[..., Any]


@pytest.fixture(scope="module")
def folder(tmp_path_factory: pytest.TempPathFactory) -> Path:
    return tmp_path_factory.mktemp("systems")


@pytest.fixture
def bench(run_program: Program, folder: Path) -> Program:
    return lambda *arguments: run_program("rsai-bench", *arguments, "--repeats", 1, "--folder", folder)


@pytest.fixture
def other_build(programs: Path, tmp_path: Path) -> Path:
    """Our own worker, made to build a poorer M so that it can be told apart."""
    poorer = """s/"parameters": {}/"parameters": {"rsai: lmax": 0, "rsai: epsilon": 0.9}/"""
    program = tmp_path / "other-measure"
    program.write_text(f"#!/usr/bin/env bash\nexec {shlex.quote(str(programs / 'rsai-measure'))} "
                       f"< <(sed -u {shlex.quote(poorer)} 2>&-)\n")
    program.chmod(0o755)
    return program


def measures_of(report: dict[str, Any]) -> dict[str, Any]:
    return {line["measure"]: line["value"] for line in report["measures"]}


def test_systems_runs_every_part_on_a_saddle_point(bench: Program) -> None:
    report = report_of(bench("systems", "--only", "stokes:5", "--peers", "ilut,umfpack", "--json"))
    row, measures = report["systems"]["stokes:5"], measures_of(report)
    ours, larger = row["MLRSAI"], row["MLRSAI, larger"]
    assert larger["statistics"]["levels"][0]["rows"] > 3 * ours["statistics"]["levels"][0]["rows"]
    assert row["MLRSAI, 4 ranks"]["converged"] and row["ILUT(2)"]["solver"] == "BiCGStab"
    assert measures["Solved, with hints"] == measures["Solved, with no hints"] == 1
    assert measures["Growth of iterations at four times the rows"] == (
        larger["iterations"] / ours["iterations"])
    assert measures["Storage, saddle points"] == ours["spar"]
    if not report["skipped"]:
        assert measures["Time over UMFPACK, larger saddle points"] == pytest.approx(
            larger["total_seconds"] / row["UMFPACK, larger"]["total_seconds"])


def test_only_the_parts_asked_for_run_and_a_definite_system_gets_cg(bench: Program) -> None:
    process = bench("systems", "--only", "supg:6,elasticity2d:2", "--only", "pairs:4", "--parts",
                    "no-hints,floating")
    trials, built, _ = tables_in(process.stdout)
    assert list(trials[0]) == ["System", "MLRSAI", "MLRSAI, no hints"]
    assert {row["System"]: row["Solver"] for row in built} == {
        "elasticity2d:2": "CG", "supg:6": "BiCGStab", "pairs:4": "CG"}


def test_a_system_is_generated_once_and_a_file_that_cannot_be_read_is_a_failure(
        bench: Program, folder: Path) -> None:
    command = ("systems", "--only", "helmholtz:5", "--parts", "no-hints")
    assert "Generating" in bench(*command).stderr
    (folder / "helmholtz-5_b.mtx").write_text("no numbers\n")
    process = bench(*command, "--json")
    report = report_of(process)
    assert "Generating" not in process.stderr and measures_of(report)["Solved, with hints"] == 0
    assert "helmholtz-5_b.mtx" in report["systems"]["helmholtz:5"]["MLRSAI"]["failure"]


def test_symmetric_runs_cg_beside_a_baseline_that_runs_bicgstab(bench: Program, other_build: Path) -> None:
    report = report_of(bench("symmetric", "--only", "poisson2d_p2:12", "--baseline", other_build, "--json"))
    row, measures = report["systems"]["poisson2d_p2:12"], measures_of(report)
    ours, theirs = row["MLRSAI, b = A·1"], row.pop("Baseline, b = A·1")
    assert {trial["solver"] for trial in row.values()} == {"CG"} and theirs["solver"] == "BiCGStab"
    assert theirs["entries"] < ours["entries"]
    assert measures["MLRSAI over the baseline's with BiCGStab"] == pytest.approx(
        ours["total_seconds"] / theirs["total_seconds"])
    assert measures["Iterations of MLRSAI, Poisson, larger"] == row["MLRSAI, larger"]["iterations"]
    assert sum(name.startswith("Asymmetry") for name in measures) == 4


def test_speed_sets_mlrsai_against_the_quicker_peer_and_against_its_reuse(bench: Program) -> None:
    report = report_of(bench("speed", "--only", "supg:10,drift:40", "--json"))
    (ours, *peers), (fresh, first, reused) = (row.values() for row in report["systems"].values())
    over_peers, share, _, gain, first_gain = measures_of(report).values()
    assert over_peers == pytest.approx(ours["total_seconds"] / min(peer["total_seconds"] for peer in peers))
    assert share == ours["trial_share"]
    assert gain == pytest.approx(fresh["setup_seconds"] / reused["setup_seconds"])
    assert first_gain == pytest.approx(fresh["setup_seconds"] / first["setup_seconds"])
    # A factor that is only ever extended takes the same work on a kept pattern, but no loops.
    assert reused["statistics"]["loops"] == 0 < fresh["statistics"]["loops"]


def test_releases_measures_the_other_build_on_each_number_of_ranks(
        run_program: Program, other_build: Path) -> None:
    report = report_of(run_program("rsai-bench", "releases", "--baseline", other_build, "--methods", "rsai",
                                   "--problem", "recirculation:12", "--large", 0, "--repeats", 1, "--json"))
    row = report["systems"]["recirculation:12"]
    for ranks, value in zip((1, 2), measures_of(report).values(), strict=True):
        now, before = row[f"RSAI on {ranks}, now"], row[f"RSAI on {ranks}, baseline"]
        assert before["entries"] == 12**2 < now["entries"]
        assert value == pytest.approx(now["total_seconds"] / before["total_seconds"])
    assert [(call["ranks"], call["build"], call["apply_collectives"]) for call in report["collectives"]] == [
        (1, "baseline", 0), (1, "now", 0), (2, "baseline", 0), (2, "now", 0)]


def test_the_comparison_takes_cg_and_leaves_the_direct_solver_direct(
        run_program: Program, application: Callable[[str, int], Path]) -> None:
    process = run_program("rsai-bench", f"{application('poisson3d_p1', 4)}.mtx", "--solver", "CG",
                          "--methods", "jacobi,umfpack", "--repeats", 1, "--json")
    if "needs a build with" in process.stderr:
        pytest.skip("built without UMFPACK")
    trials = report_of(process)["matrices"][0]["methods"].values()
    assert [(trial["solver"], trial["converged"]) for trial in trials] == [("CG", True), ("direct", True)]


@pytest.mark.parametrize("arguments, cause", [
    (("systems", "--only", "stoks"), "no system stoks"),
    (("systems", "--only", "neumann", "--parts", "peers"), "no system neumann"),
    (("speed", "--only", "drift:0"), "not a whole number"),
    (("speed", "--parts", "larger"), "not one of applications, reuse"),
    (("symmetric", "--baseline", "absent"), "give the rsai-measure")])
def test_bad_usage_is_refused_with_its_cause(bench: Program, arguments: tuple[str, ...], cause: str) -> None:
    process = bench(*arguments)
    assert (process.returncode, process.stdout) == (2, "") and cause in process.stderr


def test_the_scorecard_has_a_figure_for_each_of_its_parts(bench: Program) -> None:
    report = report_of(bench("scorecard", "--only", "stokes:8,recirculation:40,poisson2d_p2:10", "--json"))
    measures, grid = measures_of(report), report["systems"]["recirculation:40"]
    assert "the real matrices need a folder" in report["skipped"]
    assert measures["Speed-up of set-up on 2 ranks, stokes:8"] > 0
    assert measures["Busiest of 16 ranks over the mean, in a cycle, stokes:8"] >= 1
    assert measures["Peak memory of a set-up, over A and the preconditioner"] > 1
    if "BoomerAMG" in grid:
        assert measures["Set-up over BoomerAMG's, transport on fine grids"] == pytest.approx(
            grid["MLRSAI"]["setup_seconds"] / grid["BoomerAMG"]["setup_seconds"])


def test_counts_cover_the_products_and_the_cycle_of_a_system(run_program: Program, folder: Path) -> None:
    one, three = report_of(run_program("rsai-bench", "counts", "--method", "mlrsai", "--system",
                                       "elasticity2d:24", "--folder", folder, "--rank-counts", "1,3",
                                       "--json"))["runs"]
    assert (one["max_cycle_messages"], one["cycle_imbalance"], one["setup_imbalance"]) == (0, 1, 1)
    assert three["max_cycle_values"] > three["max_cycle_messages"] > 0
    assert 0 < three["max_product_work"] < one["max_product_work"]


def test_engineering_runs_every_part_and_gives_muelu_the_modes_of_a_frame(bench: Program) -> None:
    report = report_of(bench("engineering", "--only", "frame:6,waterflood:8", "--peers", "muelu,umfpack",
                             "--json"))
    frame, flood = report["systems"]["frame:6"], report["systems"]["waterflood:8"]
    assert (frame["MLRSAI"]["solver"], flood["MLRSAI"]["solver"]) == ("CG", "GMRES")
    measures = measures_of(report)
    assert measures["Solved by MLRSAI"] == measures["Solved by MLRSAI, BiCGStab"] == 2
    assert measures["Growth of iterations on 3 ranks"] == max(
        row["MLRSAI, 3 ranks"]["iterations"] / row["MLRSAI"]["iterations"] for row in (frame, flood))
    assert "MueLu" not in frame or frame["MueLu"]["converged"]


def test_engineering_runs_ams_on_edge_elements(bench: Program, folder: Path) -> None:
    from applications import eddy_current, fem, mesh
    from files import save
    from meshing import differences
    system, cells = eddy_current(6, 1), mesh(fem.MeshTet, [6] * 3, 1)
    system.coordinates, system.gradient = cells.p.T, differences(*cells.edges, cells.nvertices)
    save(system, str(folder / "eddy-6"))
    report = report_of(bench("engineering", "--only", "eddy:6", "--parts", "peers", "--peers", "ilut",
                             "--json"))
    row = report["systems"]["eddy:6"]
    assert row["MLRSAI"]["statistics"]["structure"]["given"] == ["block size", "coordinates", "gradient"]
    if "AMS" not in row:
        pytest.skip("this build has no hypre")
    assert row["AMS"]["converged"] and row["AMS"]["iterations"] <= 20
