"""Seeded matrices for the tests of the method."""

import numpy as np
import scipy.sparse as sp


def random_sparse(n, seed, is_complex=False):
    """Far from diagonally dominant, so that columns take several loops."""
    rng = np.random.default_rng(seed)

    def values(count):
        return rng.uniform(-1, 1, count) + (1j * rng.uniform(-1, 1, count) if is_complex else 0)

    rows, columns = rng.integers(n, size=(2, 3 * n))
    others = sp.coo_matrix((values(3 * n), (rows, columns)), shape=(n, n))
    return sp.csc_matrix(others + sp.diags(1.5 + values(n)))
