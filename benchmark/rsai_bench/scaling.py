"""How the costs follow the cores, the rows and the ranks."""

from dataclasses import replace

from .catalogue import system_named
from .inputs import Source, sources_of
from .reports import Column, Report, count, figure, megabytes, milliseconds, ratio, table_of, words
from .sheet import fitted
from .study import Study
from .trials import Method, run_trial
from .worker import Json, Worker


def setups_on_cores(study: Study, matrix: Source, method: Method, cores: int) -> list[Json]:
    """On one core, on that many ranks, and on that many threads if the build has them."""
    rows: list[Json] = []
    for ranks, threads in dict.fromkeys([(1, 1), (cores, 1), (1, cores)]):
        with Worker(replace(study.worker.launch, ranks=ranks, threads=threads)) as worker:
            if worker.facts["threads"] != threads:
                study.skipped.append(f"{threads} threads need a Trilinos with OpenMP")
                continue
            matrix.load(worker)
            trial = run_trial(worker, matrix, method, study.plan, solve=False)
        alone = rows[0]["setup_seconds"] if rows else trial.setup_seconds
        rows.append({"matrix": matrix.name, "ranks": worker.facts["ranks"], "threads": threads,
                     "entries": trial.entries, "setup_seconds": trial.setup_seconds,
                     "phases": trial.phases, "ratio": ratio(alone, trial.setup_seconds),
                     "failure": trial.failure})
    return rows


def parallel(study: Study) -> Report:
    method = study.method(study.options.method)
    rows = [row for matrix in study.sources("convdiff3d:86")
            for row in setups_on_cores(study, matrix, method, study.options.cores)]
    return Report({"runs": rows}, [table_of(
        rows, ("matrix", "Matrix", words), ("ranks", "Ranks", count), ("threads", "Threads", count),
        ("entries", "Entries of M", count), ("setup_seconds", "Set-up, ms", milliseconds),
        ("ratio", "Times faster", figure))])


def growth(study: Study) -> Report:
    rows = []
    for pair in study.options.pair or [("convdiff3d:46", "convdiff3d:100"), ("arrow:20000", "arrow:200000")]:
        before: Json = {}
        for source in map(Source, pair):
            n = source.load(study.worker)["n"]
            trial = run_trial(study.worker, source, study.method(study.options.method), study.plan)
            iterations = trial.iterations if trial.converged else None
            before = {"matrix": source.name, "n": n, "spar": trial.spar, "setup_seconds": trial.setup_seconds,
                      "total_seconds": trial.total_seconds, "iterations": iterations,
                      "failure": trial.failure, "row_ratio": ratio(n, before.get("n")),
                      "ratio": ratio(trial.setup_seconds, before.get("setup_seconds")),
                      "total_ratio": ratio(trial.total_seconds, before.get("total_seconds")),
                      "iteration_ratio": ratio(iterations, before.get("iterations"))}
            rows.append(before)
    return Report({"runs": rows}, [table_of(
        rows, ("matrix", "Matrix", words), ("n", "Rows", count), ("spar", "spar", figure),
        ("iterations", "Iterations", count), ("setup_seconds", "Set-up, ms", milliseconds),
        ("total_seconds", "Set-up + solve, ms", milliseconds), ("row_ratio", "Times the rows", figure),
        ("ratio", "Times the set-up", figure), ("total_ratio", "Times the total", figure),
        ("iteration_ratio", "Times the iterations", figure))])


def counts_of(worker: Worker, source: Source, method: Method) -> Json:
    ranks, n = worker.facts["ranks"], source.load(worker)["n"]
    built = method.set_up(worker)
    solved = worker.ask("solve", solver=method.solver)
    calls = worker.ask("count collectives", name=method.name, parameters=method.parameters,
                       hints=method.hints)
    row = {"matrix": source.name, "ranks": ranks, "rows_per_rank": -(-n // ranks),
           "entries": built["entries"], "iterations": solved["iterations"] if solved["converged"] else None,
           **calls, **built["statistics"]}
    for key in ("product_work", "cycle_work", "cycle_messages", "cycle_values"):
        row[f"max_{key}"] = row[key]["max"]
    for step in ("setup", "cycle"):
        row[f"{step}_imbalance"] = ratio(ranks * row[f"{step}_work"]["max"], row[f"{step}_work"]["total"])
    return row


def counts(study: Study) -> Report:
    method = study.method(study.options.method)
    systems = [system_named(study.options, name) for name in study.options.system]
    sources = sources_of(study.options.paths, study.options.problem)
    jobs = [*((source, method) for source in sources),
            *((system.source, fitted(method, system)) for system in systems)]
    rows = []
    for ranks in study.options.rank_counts:
        with Worker(replace(study.worker.launch, ranks=ranks)) as worker:
            rows += [(place, counts_of(worker, *job))
                     for place, job in enumerate(jobs or [(Source("convdiff3d:48"), method)])]
    runs = [row for _, row in sorted(rows, key=lambda item: item[0])]
    first: list[Column] = [("matrix", "Matrix", words), ("ranks", "Ranks", count)]
    paragraphs = ["Rows, bytes, messages and work are those of the rank that has the most.", table_of(
        runs, *first, ("entries", "Entries of M", count),
        ("iterations", "Iterations", count), ("setup_collectives", "Collectives, set-up", count),
        ("apply_collectives", "Collectives, apply", count),
        ("import_rounds", "Import rounds", count), ("rows_per_rank", "Rows", count),
        ("max_bytes_fetched", "Fetched, MB", megabytes), ("max_bytes_held", "Held, MB", megabytes),
        ("max_work", "Multiply-adds", count), ("imbalance", "Imbalance", figure))]
    if method.name == "MLRSAI":
        paragraphs += ["The products of the set-up, and one cycle:", table_of(
            runs, *first, ("levels", "Levels", lambda levels: count(len(levels))),
            ("max_product_work", "Multiply-adds, products", count),
            ("setup_imbalance", "Imbalance, whole set-up", figure),
            ("max_cycle_work", "Multiply-adds, cycle", count),
            ("cycle_imbalance", "Imbalance, cycle", figure), ("max_cycle_messages", "Messages, cycle", count),
            ("max_cycle_values", "Values received, cycle", count))]
    return Report({"runs": runs}, paragraphs)
