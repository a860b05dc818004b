"""Small matrices, and SciPy's solvers under the same arguments in all its releases."""

import inspect

import numpy as np
import scipy.sparse as sp

NAMES = ["MLRSAI", "RSAI", "FRSAI", "SPAI", "PSAI"]


def grid(side, wind=0.0, shift=0.0):
    """Diffusion on a square, with upwind transport along its rows."""
    line = sp.diags([-1.0, 2, -1], [-1, 0, 1], (side, side))
    transport = sp.diags([-wind, wind + shift], [-1, 0], (side, side))
    return sp.csr_matrix(sp.kronsum(line + transport, line))


def matrix_for(name, side=12):
    return grid(side, wind=0 if name == "FRSAI" else 0.7)


def iterations(solver, A, M, b=None):
    """To a true residual of 1e-7."""
    b = np.random.default_rng(1).normal(size=A.shape[0]) if b is None else b
    tolerance = "rtol" if "rtol" in inspect.signature(solver).parameters else "tol"
    steps = []
    x, info = solver(A, b, M=M, atol=0, maxiter=500, callback=steps.append, **{tolerance: 1e-8})
    assert info == 0 and np.linalg.norm(b - A @ x) <= 1e-7 * np.linalg.norm(b)
    return len(steps)
