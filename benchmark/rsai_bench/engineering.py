"""MLRSAI on shells, contact, magnets and reservoirs, beside the peers that suit each."""

from dataclasses import replace

from .catalogue import CURED, EDGES, ELASTICITY, ENGINEERING, STRUCTURES, System, system_named
from .reports import Report
from .sheet import Sheet, fitted, iterations, seconds
from .study import Study
from .trials import Method
from .worker import Worker

ENGINEERING_PARTS = {"peers": ENGINEERING, "bicgstab": ENGINEERING, "larger": CURED, "ranks": CURED,
                     "no-hints": ELASTICITY}
RANKS = 3
ON_RANKS = f"MLRSAI, {RANKS} ranks"


def under_cg_or_gmres(method: Method, system: System, hints: bool = True) -> Method:
    method = fitted(method, system, hints)
    return replace(method, solver="GMRES") if method.solver == "BiCGStab" else method


def run_system(sheet: Sheet, study: Study, name: str) -> None:
    parts, worker, mlrsai = study.options.parts, study.worker, study.method("mlrsai")
    system, once = system_named(study.options, name), replace(study.plan, repeats=1)
    ours = under_cg_or_gmres(mlrsai, system)
    sheet.run(name, "MLRSAI", worker, system.source, ours, study.plan)
    runs = {part for part in parts if system.family in ENGINEERING_PARTS[part]}
    if "peers" in runs:
        for peer in study.usable(study.options.peers + ["ams"] * (system.family in EDGES)):
            sheet.run(name, peer.label, worker, system.source, under_cg_or_gmres(peer, system), study.plan)
    if "bicgstab" in runs:
        sheet.run(name, "MLRSAI, BiCGStab", worker, system.source, replace(ours, solver="BiCGStab"), once)
    if "larger" in runs:
        sheet.run(name, "MLRSAI, larger", worker, system_named(study.options, name, True).source, ours, once)
    if "ranks" in runs:
        with Worker(replace(worker.launch, ranks=RANKS)) as team:
            sheet.run(name, ON_RANKS, team, system.source, ours, once)
    if "no-hints" in runs:
        sheet.run(name, "MLRSAI, no hints", worker, system.source, replace(ours, hints=False), study.plan)


def engineering(study: Study) -> Report:
    sheet = Sheet()
    families = [family for part, names in ENGINEERING_PARTS.items() if part in study.options.parts
                for family in names]
    for name in study.systems(list(dict.fromkeys(families))):
        run_system(sheet, study, name)
    for column in "MLRSAI", "MLRSAI, BiCGStab", "MueLu", "BoomerAMG", "ILUT(2)", "UMFPACK", "AMS":
        sheet.add_solved(f"Solved by {column}", column, ENGINEERING)
    for title, column in ("at four times the rows", "MLRSAI, larger"), (f"on {RANKS} ranks", ON_RANKS):
        sheet.add_ratio(f"Growth of iterations {title}", iterations, column, ["MLRSAI"], is_mean=False)
    sheet.add_largest("Iterations, elasticity with no hints", iterations, "MLRSAI, no hints")
    sheet.add_ratio("Time over MueLu, solids and shells", seconds, "MLRSAI", ["MueLu"], STRUCTURES)
    sheet.add_ratio("Time over AMS, edge elements", seconds, "MLRSAI", ["AMS"], EDGES)
    return sheet.report()
