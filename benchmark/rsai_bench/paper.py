"""The experiments of Jia and Kang, arXiv:1503.04500, beside the figures that they published."""

import csv
from dataclasses import asdict, replace
from pathlib import Path
from typing import Optional

from .inputs import Source, files_in
from .reports import DASH, Report, count, figure, mean_of, megabytes, ratio, table
from .study import Study
from .trials import Method, run_trial
from .worker import Failure, Fatal, Json

TABLES = {
    "2": "RSAI with ε = 0.4, c = 3 and lmax = 10",
    "3": "RSAI with c = 3 and lmax = 10, for each ε",
    "4": "RSAI with ε = 0.4 and lmax = 20, for each c",
    "5": "RSAI and SPAI with ε = 0.3 and c = 3",
    "6": "PSAI with ε = 0.3 and lmax = 10",
}
VARIED = {"3": ("ε", "epsilon"), "4": ("c", "c"), "5": ("Method", "method")}

ORDERS = {
    "fs_541_3": 541, "orsirr_1": 1030, "orsirr_2": 886, "sherman1": 1000, "sherman2": 1080, "sherman5": 3312,
    "saylr4": 3564, "cavity11": 2597, "ex36": 3079, "e20r0100": 4241, "e30r0000": 9661, "e40r0100": 17281,
    "powersim": 15838, "raefsky3": 21200, "scircuit": 170998}

WHERE = ("Each is in the SuiteSparse Matrix Collection (<https://sparse.tamu.edu>) or the NIST Matrix Market "
         "(<https://math.nist.gov/MatrixMarket>), under that name.")


def published_rows() -> list[Json]:
    """An empty cell is a figure that the paper does not give, or a solve that failed."""
    texts = ("table", "method", "matrix")
    with Path(__file__).with_name("published.tsv").open(encoding="utf-8") as file:
        return [{key: cell if key in texts else (float if "." in cell else int)(cell) if cell else None
                 for key, cell in row.items()} for row in csv.DictReader(file, delimiter="\t")]


def matrices_in(study: Study) -> dict[str, tuple[Source, Json]]:
    found: dict[str, tuple[Source, Json]] = {}
    for file in files_in(study.options.folder):
        name = file.name.lower()
        if name not in ORDERS or name in found:
            continue
        source = replace(file, name=name, permute=True)
        try:
            facts = source.load(study.worker)
        except Failure as failure:
            study.leave_out(source, failure)
            continue
        if facts["n"] == ORDERS[name]:
            found[name] = source, facts
        else:
            study.skipped.append(f"{file.path}: {facts['n']} rows, but the paper's {name} has {ORDERS[name]}")
    return found


def settings_of(row: Json, facts: Json) -> Json:
    settings = {key: row[key] for key in ("epsilon", "c", "lmax") if row[key] is not None}
    if row["method"] == "SPAI":
        # One more than the paper's text says, as its figures need.
        settings["lmax"] = 10 * facts["nnz"] // (3 * facts["n"]) + 1
    return settings


def repeat_experiments(study: Study, found: dict[str, tuple[Source, Json]]) -> list[Json]:
    rows = []
    trials: dict[str, Json] = {}  # Some runs are in two tables.
    for published in published_rows():
        name, matrix = published["method"], published["matrix"]
        if matrix not in found or published["table"] not in study.options.tables:
            continue
        source, facts = found[matrix]
        settings = settings_of(published, facts)
        # The paper sets no limit on a column, and PSAI passes our default one on e40r0100.
        unlimited = {**settings, "max column entries": facts["n"]}
        parameters = {f"{name.lower()}: {key}": value for key, value in unlimited.items()}
        method = Method(name, name, parameters, paper=True)
        run = f"{matrix} {method}"
        if run not in trials:
            trials[run] = asdict(run_trial(study.worker, source, method, study.plan))
        figures = ("spar", "n_c", "iterations", "setup_seconds", "solve_seconds")
        rows.append({"table": published["table"], "method": name, "matrix": matrix, **settings,
                     "ours": trials[run], "published": {key: published[key] for key in figures}})
    return rows


def cells_of(row: Json) -> list[str]:
    ours, theirs = row["ours"], row["published"]

    def fixed(value: Optional[float], decimals: int) -> str:
        return DASH if value is None else f"{value:,.{decimals}f}"

    our_iterations = count(ours["iterations"]) if ours["converged"] else ours["failure"] or "fails"
    return [f"{fixed(ours['spar'], 2)} ({fixed(theirs['spar'], 2)})",
            f"{count(ours['statistics'].get('n_c'))} ({count(theirs['n_c'])})",
            f"{our_iterations} ({theirs['iterations'] or 'fails'})",
            f"{fixed(ours['setup_seconds'], 4)} ({fixed(theirs['setup_seconds'], 2)})",
            f"{fixed(ours['solve_seconds'] if ours['converged'] else None, 4)} "
            f"({fixed(theirs['solve_seconds'], 2)})",
            megabytes(ours["peak_bytes"])]


def table_text(number: str, rows: list[Json]) -> list[str]:
    labels = [("Matrix", "matrix"), *([VARIED[number]] if number in VARIED else [])]
    headings = ["spar", "n_c", "Iterations", "Set-up, s", "Solve, s", "Peak, MB"]
    return [f"### Table {number}: {TABLES[number]}", table(
        [heading for heading, _ in labels] + headings,
        [[*(str(row[key]) for _, key in labels), *cells_of(row)] for row in rows], len(labels))]


def spai_over_rsai(rows: list[Json]) -> list[Json]:
    runs = {(row["matrix"], row["method"]): row for row in rows if row["table"] == "5"}

    def slowdown(matrix: str, side: str) -> Optional[float]:
        return ratio(runs[matrix, "SPAI"][side]["setup_seconds"], runs[matrix, "RSAI"][side]["setup_seconds"])

    return [{"matrix": matrix, "ours": slowdown(matrix, "ours"), "published": slowdown(matrix, "published")}
            for matrix, method in runs if method == "SPAI"]


def ratios_text(ratios: list[Json]) -> list[str]:
    sides = ("ours", "published")
    known = [row for row in ratios if row["ours"]]
    mean: Json = {side: mean_of(row[side] for row in known) for side in sides}
    mean["matrix"] = "Geometric mean"
    return ["### SPAI's set-up time over RSAI's, from table 5", table(
        ["Matrix", "Ours", "Published"],
        [[row["matrix"], *(figure(row[side]) for side in sides)] for row in [*ratios, mean]])]


def draw_figure(study: Study, found: dict[str, tuple[Source, Json]]) -> Json:
    if "orsirr_2" not in found:
        raise Fatal(f"the figure needs orsirr_2, which is not in {study.options.folder}. {WHERE}")
    try:
        from .patterns import draw
    except ImportError as error:
        raise Fatal(f"the figure needs NumPy: {error}") from error
    try:
        found["orsirr_2"][0].load(study.worker)
        Method("RSAI", "RSAI", {"rsai: epsilon": 0.2, "rsai: lmax": 15}, paper=True).set_up(study.worker)
        return draw(study.worker, study.options.figure)
    except Failure as failure:
        raise Fatal(f"cannot draw the figure: {failure}") from failure


def paper(study: Study) -> Report:
    found = matrices_in(study)
    if not found:
        cause = f"{study.options.folder} holds none of the paper's matrices: {', '.join(ORDERS)}."
        raise Fatal("\n".join([cause, WHERE, *(f"Left out: {file}" for file in study.skipped)]))
    picture = draw_figure(study, found) if study.options.figure else None
    rows = repeat_experiments(study, found)
    ratios = spai_over_rsai(rows)
    missing = [name for name in ORDERS if name not in found]
    permuted = [name for name, (_, facts) in found.items() if facts["rows_permuted"]]

    paragraphs = ["Each cell has our figure, and the published one in brackets. "
                  f"Our times are {'CPU' if study.options.cpu_time else 'wall-clock'} times."]
    if permuted:
        paragraphs.append(f"Rows were permuted to clear the diagonal of zeros in: {', '.join(permuted)}.")
    if missing:
        paragraphs.append(f"Not in the folder: {', '.join(missing)}.\n{WHERE}")
    for number in TABLES:
        if own := [row for row in rows if row["table"] == number]:
            paragraphs += table_text(number, own)
        elif number in study.options.tables:
            paragraphs.append(f"Table {number} has none of the matrices in the folder.")
    if ratios:
        paragraphs += ratios_text(ratios)
    if picture:
        paragraphs.append(f"In the figure, the two patterns have {picture['common']:,} of their "
                          f"{picture['entries']:,} entries in common: {picture['share']:.1%}.")
    return Report({"rows": rows, "spai_over_rsai": ratios, "missing": missing, "permuted": permuted,
                   "figure": picture}, paragraphs)
