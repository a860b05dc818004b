"""How a generated system lies on disk.

PREFIX.mtx has A, and PREFIX_b.mtx has b. PREFIX_xyz.mtx, PREFIX_fields.mtx and PREFIX_gradient.mtx are there
where an application would have them. PREFIX.json has the block size, and whether A is fit for CG.
"""
import json
from dataclasses import dataclass
from typing import Any, Optional

import numpy.typing as npt
import scipy.io
import scipy.sparse as sp

Array = npt.NDArray[Any]


@dataclass
class System:
    a: sp.csr_matrix
    b: Array
    definite: bool = False  # Or semi-definite, with a consistent b.
    block_size: int = 1  # Unknowns at each node, which stand next to each other.
    coordinates: Optional[Array] = None  # One row for each node.
    fields: Optional[Array] = None  # For each row, its quantity: a component of velocity, the pressure.
    # For each edge, -1 at the node where it starts and 1 where it ends. The coordinates are those nodes'.
    gradient: Optional[sp.csr_matrix] = None
    modes: Optional[Array] = None  # The rigid-body modes, for peers that cannot make them of the coordinates.


def write(path: str, data: Any) -> None:
    with open(path, "wb") as file:
        scipy.io.mmwrite(file, data, precision=17, symmetry="general")


def save(system: System, prefix: str) -> None:
    a = sp.csr_matrix(system.a)
    a = (a + a.T) / 2 if system.definite else a
    a.eliminate_zeros()
    fields = None if system.fields is None else system.fields[:, None]
    for suffix, data in (("", a), ("_b", system.b[:, None]), ("_xyz", system.coordinates),
                         ("_fields", fields), ("_gradient", system.gradient), ("_modes", system.modes)):
        if data is not None:
            write(f"{prefix}{suffix}.mtx", data)
    with open(prefix + ".json", "w") as file:
        json.dump({"rows": a.shape[0], "entries": a.nnz, "block_size": system.block_size,
                   "definite": system.definite}, file)
