"""Sparse approximate inverses, and algebraic multigrid built on them, for SciPy's solvers.

Each class is a `scipy.sparse.linalg.LinearOperator` that approximates the inverse of a sparse
matrix. Start with `MLRSAI`, which chooses its method from the matrix::

    M = ifpack2rsai.MLRSAI(A)
    x, info = scipy.sparse.linalg.bicgstab(A, b, M=M)

`dtypes` has the scalar types in which the installed Trilinos can compute.
"""

from ._core import version as __version__
from ._inputs import dtypes
from ._operators import FRSAI, MLRSAI, PSAI, RSAI, SPAI, Preconditioner

__all__ = ["FRSAI", "MLRSAI", "PSAI", "RSAI", "SPAI", "Preconditioner", "__version__", "dtypes"]
