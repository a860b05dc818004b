"""The methods, and the repeated runs of one method on one matrix."""

import os
import sys
from dataclasses import dataclass, field, replace
from pathlib import Path
from statistics import median
from typing import Callable, Optional

from .inputs import Source
from .worker import Failure, Json, Worker

WARM_UP = Source("convdiff3d:4")


@dataclass(frozen=True)
class Method:
    label: str
    name: str  # As the Ifpack2 factory knows it, or that of another library's method.
    parameters: Json = field(default_factory=dict)
    paper: bool = False  # Whether the parameters go on top of the published settings.
    changes: Optional[Json] = None  # If given, what is timed is a second set-up, with these on top.
    needs: Optional[str] = None  # A library that the build may lack.
    solver: str = "BiCGStab"  # As Belos knows it, or "direct" for x = M b.
    hints: bool = False  # Whether it is told what the application knows.
    earlier: Optional[Path] = None  # With `changes`, the matrix of the first set-up, if that is another.
    later: bool = False  # With `changes`, whether a refresh that is not timed comes in between.

    @property
    def tiny_problem(self) -> Source:
        return replace(WARM_UP, symmetrize=self.solver == "CG")

    def with_parameters(self, parameters: Json) -> "Method":
        """With those of the parameters that carry this method's prefix. MLRSAI takes RSAI's too."""
        prefixes = ("mlrsai:", "rsai:") if self.name == "MLRSAI" else (self.name.lower() + ":",)
        own = {key: value for key, value in parameters.items() if key.lower().startswith(prefixes)}
        return replace(self, parameters={**own, **self.parameters})

    def set_up(self, worker: Worker) -> Json:
        changes: Json = {} if self.changes is None else {"changes": self.changes, "later": self.later}
        if self.earlier:
            changes["earlier"] = list(os.fsencode(self.earlier))
        return worker.ask("set up", name=self.name, parameters=self.parameters, paper=self.paper,
                          solver=self.solver, hints=self.hints, **changes)


METHODS = {
    "rsai": Method("RSAI", "RSAI"),
    "mlrsai": Method("MLRSAI", "MLRSAI"),
    "reference": Method("RSAI, reference kernel", "RSAI", {"rsai: kernel": "reference"}),
    "riluk": Method("RILUK(0)", "RILUK", {"fact: iluk level-of-fill": 0}),
    "ilut": Method("ILUT(2)", "ILUT", {"fact: ilut level-of-fill": 2.0}),
    "jacobi": Method("Jacobi", "RELAXATION", {"relaxation: type": "Jacobi"}),
    "parasails": Method("ParaSails", "ParaSails", {"threshold": 0.1, "levels": 1, "filter": 0.1},
                        needs="hypre"),
    "parasails-rich": Method("ParaSails, rich", "ParaSails", {"threshold": 0.0, "levels": 1, "filter": 0.01},
                             needs="hypre"),
    "boomeramg": Method("BoomerAMG", "BoomerAMG", needs="hypre"),
    "ams": Method("AMS", "AMS", needs="hypre", solver="CG"),
    "muelu": Method("MueLu", "MueLu", needs="MueLu"),
    "spai": Method("SPAI", "SPAI"),
    "psai": Method("PSAI", "PSAI"),
    "frsai": Method("FRSAI", "FRSAI", solver="CG"),
    "fsai": Method("FSAI", "FSAI", needs="hypre", solver="CG"),
    "umfpack": Method("UMFPACK", "UMFPACK", needs="UMFPACK", solver="direct"),
}


@dataclass(frozen=True)
class Plan:
    repeats: int
    enough_seconds: float  # No further run starts once the runs so far have taken this long.
    clock: str  # The field of the worker's replies that counts as time.
    max_iterations: int = 1000

    def repeat(self, run: Callable[[], float]) -> None:
        """`run` returns the seconds that it took."""
        spent = 0.0
        for _ in range(self.repeats):
            spent += run()
            if spent >= self.enough_seconds:
                return


@dataclass
class Trial:
    """Times are medians. What was not reached is None."""

    failure: Optional[str] = None
    converged: bool = False
    setup_seconds: Optional[float] = None
    solve_seconds: Optional[float] = None
    iterations: Optional[int] = None
    relative_residual: Optional[float] = None
    entries: Optional[int] = None
    spar: Optional[float] = None
    peak_bytes: Optional[int] = None  # Of the set-up, above the process that holds A.
    trial_share: Optional[float] = None  # Of set-up + solve, that which went to judging M.
    statistics: Json = field(default_factory=dict)
    phases: Json = field(default_factory=dict)
    setup_samples: list[float] = field(default_factory=list)
    solve_samples: list[float] = field(default_factory=list)
    solver: Optional[str] = None
    restarts: Optional[int] = None  # Of the solver, after a breakdown or a residual that proved too hopeful.

    @property
    def total_seconds(self) -> Optional[float]:
        if not self.converged or self.setup_seconds is None or self.solve_seconds is None:
            return None
        return self.setup_seconds + self.solve_seconds


def warm_up(worker: Worker, method: Method) -> None:
    """Pages in the method's code, which would otherwise count as its time and memory."""
    # The tiny problem has no edges, and AMS runs the code of BoomerAMG.
    if method.name != "AMS" and method.label not in worker.memory.setdefault("warm", set()):
        method.tiny_problem.load(worker)
        replace(method, earlier=None, hints=False).set_up(worker)
        worker.ask("solve", solver=method.solver)
        worker.memory["warm"].add(method.label)


def run_trial(worker: Worker, source: Source, method: Method, plan: Plan, solve: bool = True) -> Trial:
    """The worker is left holding the method's M, unless that failed."""
    trial = Trial(solver=method.solver if solve else None)
    shares: list[float] = []

    def run() -> float:
        built = method.set_up(worker)
        trial.setup_samples.append(built[plan.clock])
        trial.entries = built.get("entries")
        trial.peak_bytes = max(trial.peak_bytes or 0, built["peak_bytes"] - built["bytes_before"])
        trial.statistics, trial.phases = built.get("statistics", {}), built.get("phases", {})
        if not solve:
            return float(built["seconds"])
        solved = worker.ask("solve", solver=method.solver, max_iterations=plan.max_iterations)
        trial.solve_samples.append(solved[plan.clock])
        trial.converged, trial.iterations = solved["converged"], solved["iterations"]
        trial.relative_residual, trial.restarts = solved["relative_residual"], solved.get("restarts")
        seconds = float(built["seconds"] + solved["seconds"])
        if trial.phases and seconds > 0:
            shares.append(trial.phases["trial"] / seconds)
        return seconds

    try:
        warm_up(worker, method)
        nnz = source.load(worker)["nnz"]
        plan.repeat(run)
        if trial.entries is not None and nnz > 0:
            trial.spar = trial.entries / nnz
    except Failure as failure:
        trial.failure, trial.converged = str(failure), False
    trial.setup_seconds = median(trial.setup_samples) if trial.setup_samples else None
    trial.solve_seconds = median(trial.solve_samples) if trial.solve_samples else None
    trial.trial_share = median(shares) if shares and trial.converged else None
    outcome = trial.failure or f"set-up {trial.setup_seconds:.3g} s"
    print(f"{source.name}, {method.label}: {outcome}", file=sys.stderr)
    return trial
