"""Systems over which a multilevel method can take far too long."""
from collections.abc import Callable
from functools import reduce
from typing import Any

import numpy as np
import scipy.sparse as sp

from files import System


def with_b(a: Any, seed: int, definite: bool = False) -> System:
    """b is A times a random x."""
    a = sp.csr_matrix(a)
    return System(a, a @ np.random.default_rng(seed).uniform(-1, 1, a.shape[0]), definite)


def grid(n: int, dimensions: int = 2) -> sp.csr_matrix:
    """The Laplacian with five or seven points, and u = 0 on the walls."""
    return sp.csr_matrix(reduce(sp.kronsum, [sp.diags([-1.0, 2, -1], [-1, 0, 1], (n, n))] * dimensions))


def dense(n: int, seed: int) -> System:
    """Every entry is random."""
    return with_b(np.random.default_rng(seed - 1).normal(size=(n, n)), seed)


def waves3d(n: int, seed: int, shift: float = 2.1) -> System:
    """n³ rows: the Helmholtz equation, with about four points to a wave."""
    return with_b(grid(n, 3) - shift * sp.eye(n**3), seed)


def random_sparse(n: int, seed: int, count: int = 5) -> System:
    """A random diagonal, and `count` random entries anywhere in each row."""
    rng = np.random.default_rng(seed - 1)
    values, columns = rng.normal(size=n * count), rng.integers(0, n, n * count)
    a = sp.csr_matrix((values, (np.repeat(np.arange(n), count), columns)), (n, n))
    return with_b(a + sp.diags(rng.normal(size=n)), seed)


def pivoting(n: int, seed: int, diagonal: float = 1e-4) -> System:
    """n² rows: an LU pivots off their tiny diagonal, and fills far more than the pattern foretells."""
    return with_b(grid(n) - (4 - diagonal) * sp.eye(n * n), seed)


def walls(n: int, seed: int, diagonal: float = 1) -> System:
    """Diffusion with one wall held by rows that have only a diagonal entry. Their columns are kept."""
    free = 1.0 * (np.arange(n * n) >= n)
    a = grid(n) - sp.diags(np.ravel(grid(n).sum(1)))
    return with_b(sp.diags(free) @ a + sp.diags(diagonal * (1 - free)), seed)


def negative_walls(n: int, seed: int) -> System:
    """The same, where those rows have -1."""
    return walls(n, seed, -1)


FAMILIES: list[Callable[[int, int], System]] = [
    dense, waves3d, random_sparse, pivoting, walls, negative_walls]
PROBLEMS = {family.__name__: family for family in FAMILIES}
MEDIUM = {"dense": 1000, "waves3d": 22, "random_sparse": 3000, "pivoting": 200, "walls": 60,
          "negative_walls": 60}
