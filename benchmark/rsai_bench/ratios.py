"""Our methods against themselves, and against Tpetra, on each of the matrices given."""

import tempfile
from dataclasses import replace
from pathlib import Path
from statistics import median
from typing import Callable

from .inputs import Source
from .reports import Column, Report, count, figure, mean_of, megabytes, milliseconds, ratio, table_of, words
from .study import Study
from .trials import Method, run_trial
from .worker import Failure, Fatal, Json, Worker

MATRIX: Column = ("matrix", "Matrix", words)
ENTRIES: Column = ("nnz", "Entries", count)


def report_with_mean(study: Study, rows: list[Json], *columns: Column) -> Report:
    large = [row.get("ratio") for row in rows if row["nnz"] > study.options.large]
    mean, used = mean_of(large), sum(map(bool, large))
    return Report({"matrices": rows, "mean_ratio": mean, "matrices_in_mean": used}, [
        table_of(rows, MATRIX, ENTRIES, *columns),
        f"Geometric mean: {figure(mean)}, over {used} of the {len(large)} matrices with more than "
        f"{study.options.large:,} entries."])


def in_turns(study: Study, first: Callable[[], Json], second: Callable[[], Json]) -> tuple[float, float]:
    """The median times of two steps. Taking turns lets a change in the machine's load hit both."""
    replies = []

    def run() -> float:
        replies.append((first(), second()))
        return float(sum(reply["seconds"] for reply in replies[-1]))

    study.plan.repeat(run)
    clock = study.plan.clock
    return median(a[clock] for a, _ in replies), median(b[clock] for _, b in replies)


def kernel(study: Study) -> Report:
    rows = []
    for source, row in study.matrices("convdiff3d:32"):
        fast, reference = (
            run_trial(study.worker, source, replace(study.method(key), paper=True), study.plan, solve=False)
            for key in ("rsai", "reference"))
        rows.append({**row, "fast_seconds": fast.setup_seconds, "reference_seconds": reference.setup_seconds,
                     "fast_spar": fast.spar, "reference_spar": reference.spar,
                     "ratio": ratio(reference.setup_seconds, fast.setup_seconds),
                     "failure": fast.failure or reference.failure})
    return report_with_mean(
        study, rows, ("fast_spar", "Fast, spar", figure), ("reference_spar", "Reference, spar", figure),
        ("fast_seconds", "Fast, ms", milliseconds), ("reference_seconds", "Reference, ms", milliseconds),
        ("ratio", "Times faster", figure))


def refreshing(method: Method) -> Method:
    label = f"{method.label}, refreshed"
    if method.name == "MLRSAI":
        return replace(method, label=label, changes={"mlrsai: reuse": "pattern"})
    return replace(method, label=label, changes={"rsai: initial pattern": "previous", "rsai: lmax": 0})


def refresh(study: Study) -> Report:
    rows = []
    method = study.method(study.options.method)
    for source, row in study.matrices("convdiff3d:32"):
        full, first, refreshed = (run_trial(study.worker, source, way, study.plan) for way in (
            method, refreshing(method), replace(refreshing(method), later=True)))
        rows.append({**row, "full_seconds": full.setup_seconds, "refresh_seconds": refreshed.setup_seconds,
                     "first_refresh_seconds": first.setup_seconds,
                     "full_iterations": full.iterations if full.converged else None,
                     "refresh_iterations": refreshed.iterations if refreshed.converged else None,
                     "full_statistics": full.statistics, "refresh_statistics": refreshed.statistics,
                     "ratio": ratio(full.setup_seconds, refreshed.setup_seconds),
                     "failure": full.failure or first.failure or refreshed.failure})
    return report_with_mean(
        study, rows, ("full_iterations", "Full, iterations", count),
        ("refresh_iterations", "Refreshed, iterations", count), ("full_seconds", "Full, ms", milliseconds),
        ("first_refresh_seconds", "First refresh, ms", milliseconds),
        ("refresh_seconds", "Later ones, ms", milliseconds), ("ratio", "Times faster", figure))


def apply(study: Study) -> Report:
    rows = []
    worker, products = study.worker, study.options.products
    for _, row in study.matrices("convdiff3d:32"):
        try:
            row["entries"] = study.method("rsai").set_up(worker)["entries"]
            ours, plain = in_turns(study, lambda: worker.ask("apply", count=products, plain=False),
                                   lambda: worker.ask("apply", count=products, plain=True))
            row.update(apply_seconds=ours / products, plain_seconds=plain / products,
                       ratio=ratio(ours, plain))
        except Failure as failure:
            row["failure"] = str(failure)
        rows.append(row)
    return report_with_mean(
        study, rows, ("entries", "Entries of M", count), ("apply_seconds", "apply(), ms", milliseconds),
        ("plain_seconds", "Plain product, ms", milliseconds), ("ratio", "Ratio", figure))


def csr_bytes(rows: int, entries: int) -> int:
    """With 8-byte values and offsets, and 4-byte indices."""
    return 12 * entries + 8 * (rows + 1)


def peak_memory(study: Study, source: Source, method: Method) -> Json:
    with Worker(study.worker.launch) as worker:  # One that has held nothing else.
        loaded = source.load(worker)
        built = method.set_up(worker)
        solved = worker.ask("solve")
        idle = worker.facts["idle_bytes"]
    if not idle:
        raise Fatal("measuring memory needs Linux's /proc")
    size = csr_bytes(loaded["n"], loaded["nnz"]) + csr_bytes(loaded["n"], built["entries"])
    peaks = {f"{step}_peak_bytes": reply["peak_bytes"] - idle
             for step, reply in (("load", loaded), ("setup", built), ("solve", solved))}
    return {"matrix": source.name, "n": loaded["n"], "nnz": loaded["nnz"], "entries": built["entries"],
            "idle_bytes": idle, "matrix_bytes": size, **peaks, "ratio": max(peaks.values()) / size}


def memory(study: Study) -> Report:
    method = study.method(study.options.method)
    rows = [peak_memory(study, source, method) for source in study.sources("convdiff3d:100")]
    return Report({"matrices": rows}, ["Peaks are resident memory above an idle process.", table_of(
        rows, MATRIX, ("n", "Rows", count), ("matrix_bytes", "A and M, MB", megabytes),
        ("load_peak_bytes", "Loading, MB", megabytes), ("setup_peak_bytes", "Set-up, MB", megabytes),
        ("solve_peak_bytes", "Solve, MB", megabytes), ("ratio", "Highest peak over A and M", figure))])


def reader(study: Study) -> Report:
    worker, source = study.worker, Source(study.options.problem)
    written = source.load(worker)
    worker.memory["source"] = None

    def read(task: str) -> Json:
        facts = worker.ask(task, path)
        if (facts["n"], facts["nnz"]) != (written["n"], written["nnz"]) or \
                abs(facts["norm1"] - written["norm1"]) > 1e-12 * written["norm1"]:
            raise Fatal(f"'{task}' did not give the matrix that was written")
        return facts

    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "A.mtx"
        worker.ask("write A", path)
        ours, tpetra = in_turns(study, lambda: read("read"), lambda: read("read with Tpetra"))
        row = {"matrix": source.name, "nnz": written["nnz"], "file_bytes": path.stat().st_size,
               "our_seconds": ours, "tpetra_seconds": tpetra, "ratio": ratio(tpetra, ours)}
    return Report(row, [table_of(
        [row], MATRIX, ENTRIES, ("file_bytes", "File, MB", megabytes), ("our_seconds", "Ours, s", figure),
        ("tpetra_seconds", "Tpetra's, s", figure), ("ratio", "Times faster", figure))])
