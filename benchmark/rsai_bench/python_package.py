"""The Python package: its apply() against that from C++, and its solves beside PyAMG and spilu."""

import importlib
import inspect
import sys
import tempfile
import time
from pathlib import Path
from statistics import median
from typing import Any, Callable, Optional

from .ratios import MATRIX, in_turns
from .reports import Report, count, figure, milliseconds, ratio, table_of, words
from .study import Study
from .worker import Fatal, Json

PRODUCTS = 20
TOLERANCE = 1e-8


def imported(name: str) -> Optional[Any]:
    try:
        return importlib.import_module(name)
    except ImportError:
        return None


def timed(step: Callable[[], Any]) -> Json:
    start, cpu_start = time.perf_counter(), time.process_time()
    result = step()
    return {"seconds": time.perf_counter() - start, "cpu_seconds": time.process_time() - cpu_start,
            "result": result}


def apply_row(study: Study, key: str, M: Any, x: Any) -> Json:
    def products() -> None:
        for _ in range(PRODUCTS):
            M @ x

    study.method(key).set_up(study.worker)
    python, cpp = in_turns(study, lambda: timed(products),
                           lambda: study.worker.ask("apply", count=PRODUCTS, plain=False))
    return {"method": key.upper(), "python_seconds": python / PRODUCTS, "cpp_seconds": cpp / PRODUCTS,
            "ratio": ratio(python, cpp)}


def solve_row(study: Study, A: Any, b: Any, solver: Any, set_up: Callable[[], Any]) -> Json:
    tolerance = {"rtol" if "rtol" in inspect.signature(solver).parameters else "tol": TOLERANCE}
    row: Json = {"solver": solver.__name__}
    samples = []

    def run() -> float:
        steps: list[None] = []
        built = timed(set_up)
        solved = timed(lambda: solver(A, b, M=built["result"], atol=0, maxiter=study.plan.max_iterations,
                                      callback=lambda _: steps.append(None), **tolerance)[0])
        residual = b - A @ solved["result"]
        row.update(iterations=len(steps), relative_residual=float((residual @ residual / (b @ b)) ** 0.5))
        samples.append((built[study.plan.clock], solved[study.plan.clock]))
        return float(built["seconds"] + solved["seconds"])

    try:
        study.plan.repeat(run)
    except (RuntimeError, ValueError) as error:
        return {**row, "failure": str(error)}
    row["setup_seconds"], row["solve_seconds"] = map(median, zip(*samples))
    if not row["relative_residual"] <= 10 * TOLERANCE:
        return {**row, "failure": f"fails at {row['relative_residual']:.0e}"}
    return {**row, "total_seconds": row["setup_seconds"] + row["solve_seconds"]}


def solve_rows(study: Study, A: Any, b: Any, package: Any, pyamg: Optional[Any]) -> list[Json]:
    from scipy.sparse import linalg

    def ours() -> Any:
        return package.MLRSAI(A, parameters=study.method("mlrsai").parameters)

    is_definite = ours().statistics["structure"]["symmetric"]
    solver = linalg.cg if is_definite else linalg.bicgstab
    methods = [("MLRSAI", solver, ours)]
    if pyamg:
        symmetry = "hermitian" if is_definite else "nonsymmetric"
        aggregation, classical = pyamg.smoothed_aggregation_solver, pyamg.ruge_stuben_solver
        methods += [
            ("PyAMG, aggregation", solver, lambda: aggregation(A, symmetry=symmetry).aspreconditioner()),
            ("PyAMG, classical", solver, lambda: classical(A).aspreconditioner())]
    # Its factors are not symmetric.
    methods.append(("spilu", linalg.bicgstab,
                    lambda: linalg.LinearOperator(A.shape, linalg.spilu(A.tocsc()).solve)))
    rows: list[Json] = [{"method": name, **solve_row(study, A, b, krylov, set_up)}
                        for name, krylov, set_up in methods]
    return [{**row, "ratio": ratio(rows[0].get("total_seconds"), row.get("total_seconds"))} for row in rows]


def python_package(study: Study) -> Report:
    sys.path.append(str(study.worker.launch.program.parent.parent / "python"))
    package, pyamg = imported("ifpack2rsai"), imported("pyamg")
    if package is None:
        raise Fatal("this needs the Python package: run scripts/test, or pip install it")
    if pyamg is None:
        study.skipped.append("PyAMG is not installed for this Python")
    import numpy as np
    import scipy.io

    applies, solves = [], []
    for source, facts in study.matrices("convdiff3d:63"):
        with tempfile.TemporaryDirectory() as folder:
            study.worker.ask("write A", Path(folder) / "A.mtx")
            A = scipy.io.mmread(f"{folder}/A.mtx").tocsr()
        b = np.random.default_rng(1).uniform(-1, 1, A.shape[0])
        for key in ("rsai", "mlrsai"):
            M = getattr(package, key.upper())(A, parameters=study.method(key).parameters)
            applies.append({**facts, **apply_row(study, key, M, b)})
        solves += [{**facts, **row} for row in solve_rows(study, A, b, package, pyamg)]
        print(f"{source.name}: done", file=sys.stderr)
    method = ("method", "Method", words)
    return Report({"applies": applies, "solves": solves}, [
        table_of(applies, MATRIX, ("n", "Rows", count), method, ("python_seconds", "M @ x, ms", milliseconds),
                 ("cpp_seconds", "apply() in C++, ms", milliseconds), ("ratio", "Ratio", figure)),
        table_of(solves, MATRIX, method, ("solver", "Solver", words), ("iterations", "Iterations", count),
                 ("setup_seconds", "Set-up, ms", milliseconds), ("solve_seconds", "Solve, ms", milliseconds),
                 ("ratio", "MLRSAI's total over it", figure))])
