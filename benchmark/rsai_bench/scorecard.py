"""The headline figures of MLRSAI in one table: against its peers, across cores, and in memory."""

from dataclasses import replace
from typing import Callable

from .catalogue import DIRECTED, ELASTICITY, POISSON, SADDLE_POINTS, System, system_named
from .inputs import Source, sources_of
from .ratios import peak_memory
from .reports import Report, ratio
from .scaling import counts_of, setups_on_cores
from .sheet import Sheet, fitted, seconds, setup_seconds
from .study import Study
from .worker import Failure, Worker

GRIDS = ["recirculation:500", "reservoir:64"]
SCALED = ["reservoir:64", "elasticity3d", "stokes"]
FOR_MEMORY = "recirculation:1000"
MANY_RANKS = 16
LARGE_ENTRIES = 50_000


def resized(study: Study, names: list[str]) -> list[str]:
    """Those that --only leaves, at the sizes that it gives."""
    if not study.options.only:
        return names
    families = [name.partition(":")[0] for name in names]
    return [name for name in study.options.only if name.partition(":")[0] in families]


def system_of(study: Study, name: str, is_larger: bool = False) -> System:
    family = name.partition(":")[0]
    if family in ("recirculation", "reservoir"):
        return System(family, Source(name), "BiCGStab")
    return system_named(study.options, name, is_larger)


def race(sheet: Sheet, study: Study, systems: list[System], peer: str) -> list[str]:
    """Runs MLRSAI and the peer on each, and returns the names of the rows."""
    for system in systems:
        for method in study.usable(["mlrsai", peer]):
            sheet.run(system.source.name, method.label, study.worker, system.source, fitted(method, system),
                      study.plan)
    return [system.source.name for system in systems]


def against_boomeramg(sheet: Sheet, study: Study) -> None:
    definite, grids, solids = (
        race(sheet, study, [system_of(study, name) for name in resized(study, names)], "boomeramg")
        for names in (POISSON + DIRECTED, GRIDS, ELASTICITY))
    for title, quantity, rows, is_mean in (
            ("Over BoomerAMG, definite systems", seconds, definite, True),
            ("Over BoomerAMG, the worst definite system", seconds, definite, False),
            ("Over BoomerAMG, transport on fine grids", seconds, grids, True),
            ("Over BoomerAMG, elasticity", seconds, solids, True),
            ("Set-up over BoomerAMG's, transport on fine grids", setup_seconds, grids, True)):
        sheet.add_ratio(title, quantity, "MLRSAI", ["BoomerAMG"], rows, is_mean)


def against_umfpack(sheet: Sheet, study: Study, is_larger: bool = False) -> None:
    blas = "OpenBLAS" if study.worker.facts.get("OpenBLAS") else "a BLAS that is not OpenBLAS"
    systems = [system_of(study, name, is_larger) for name in resized(study, SADDLE_POINTS)]
    sheet.add_ratio(f"Over UMFPACK on {blas}, {'larger ' * is_larger}saddle points", seconds, "MLRSAI",
                    ["UMFPACK"], race(sheet, study, systems, "umfpack"))


def against_ilut(sheet: Sheet, study: Study) -> None:
    rows = []
    if not study.options.paths:
        study.skipped.append("the real matrices need a folder")
    for source in sources_of(study.options.paths, []):
        try:
            if source.load(study.worker)["nnz"] > LARGE_ENTRIES:
                rows += race(sheet, study, [System("", source, "BiCGStab")], "ilut")
        except Failure as failure:
            study.leave_out(source, failure)
    sheet.add_ratio("Over ILUT, real matrices", seconds, "MLRSAI", ["ILUT(2)"], rows)
    sheet.add_ratio("Over ILUT, the worst real matrix", seconds, "MLRSAI", ["ILUT(2)"], rows, is_mean=False)


def across_cores(sheet: Sheet, study: Study) -> None:
    for name in resized(study, SCALED):
        system = system_of(study, name)
        _, *others = setups_on_cores(study, system.source, fitted(study.method("mlrsai"), system), 2)
        for run in others:
            sheet.add(f"Speed-up of set-up on 2 {'ranks' if run['ranks'] > 1 else 'threads'}, {name}",
                      {name: run["ratio"]}, {})


def on_many_ranks(sheet: Sheet, study: Study) -> None:
    systems = {name: system_of(study, name) for name in resized(study, SCALED)}
    with Worker(replace(study.worker.launch, ranks=MANY_RANKS)) as worker:
        runs = {name: counts_of(worker, system.source, fitted(study.method("mlrsai"), system))
                for name, system in systems.items()}
    sheet.add("Collective calls for each level",
              {name: ratio(run["setup_collectives"], len(run["levels"])) for name, run in runs.items()}, {})
    for title, key in ("set-up", "setup_imbalance"), ("a cycle", "cycle_imbalance"):
        for name, run in runs.items():
            sheet.add(f"Busiest of {MANY_RANKS} ranks over the mean, in {title}, {name}",
                      {name: run[key]}, {})


def in_memory(sheet: Sheet, study: Study) -> None:
    runs = [peak_memory(study, Source(name), study.method("mlrsai")) for name in resized(study, [FOR_MEMORY])]
    sheet.add("Peak memory of a set-up, over A and the preconditioner",
              {run["matrix"]: run["setup_peak_bytes"] / run["matrix_bytes"] for run in runs}, {})


SCORECARD_PARTS: dict[str, Callable[[Sheet, Study], None]] = {
    "boomeramg": against_boomeramg,
    "umfpack": against_umfpack,
    "larger": lambda sheet, study: against_umfpack(sheet, study, is_larger=True),
    "ilut": against_ilut,
    "cores": across_cores,
    "ranks": on_many_ranks,
    "memory": in_memory,
}


def scorecard(study: Study) -> Report:
    sheet = Sheet()
    for part, measure in SCORECARD_PARTS.items():
        if part in study.options.parts:
            measure(sheet, study)
    return sheet.report()
