"""Meshes of drawn parts, from gmsh, in the mesher's numbering."""

from contextlib import contextmanager
from dataclasses import dataclass
from typing import Any, Callable, Iterator, Optional

import numpy as np
import scipy.sparse as sp

from applications import fem
from files import Array


@dataclass
class Mesh:
    points: Array  # A row for each node.
    cells: Array  # A row of nodes for each cell, corners first.
    regions: Array  # For each cell, the body that it lies in.

    def body_at(self, point: list[float]) -> Array:
        """Which cells are in the same body as the point."""
        centres = self.points[self.cells].mean(1)
        return np.asarray(self.regions == self.regions[np.argmin(np.linalg.norm(centres - point, axis=1))])

    def tetrahedra(self) -> fem.MeshTet:
        return fem.MeshTet(np.ascontiguousarray(self.points.T), np.ascontiguousarray(self.cells.T))


def mesher() -> Any:
    """Only the systems on drawn parts need it."""
    try:
        import gmsh
    except (ModuleNotFoundError, OSError) as error:
        raise ModuleNotFoundError("this needs gmsh's Python module; see docs/benchmark.md") from error
    return gmsh


@contextmanager
def drawing() -> Iterator[Any]:
    """An empty model of gmsh's."""
    gmsh = mesher()
    gmsh.initialize(readConfigFiles=False)
    gmsh.option.setNumber("General.Terminal", 0)
    gmsh.option.setNumber("General.NumThreads", 1)
    try:
        yield gmsh.model.occ
    finally:
        gmsh.finalize()


def meshed(
    dimension: int,
    step: float,
    seed: int,
    per_circle: float = 0,
    order: int = 1,
    size: Optional[Callable[..., Any]] = None,
) -> Mesh:
    """The drawing in simplices no larger than step or size(x, y, z). The seed scales both by up to 2%."""
    gmsh = mesher()
    scale = np.random.default_rng(seed).uniform(0.98, 1.02)
    gmsh.model.occ.synchronize()
    options = {
        "MeshSizeMax": scale * step,
        "MeshSizeFromCurvature": round(per_circle),
        "ElementOrder": order,
        "SecondOrderLinear": 1,
    }
    for name, value in options.items():
        gmsh.option.setNumber("Mesh." + name, value)
    if size:
        gmsh.model.mesh.setSizeCallback(lambda dim, tag, x, y, z, most: min(most, scale * size(x, y, z)))
    gmsh.model.mesh.generate(dimension)
    tags, places, _ = gmsh.model.mesh.getNodes()
    points = np.zeros((int(tags.max()) + 1, 3))
    points[tags] = places.reshape(-1, 3)
    bodies = []
    for _, body in gmsh.model.getEntities(dimension):
        _, elements, nodes = gmsh.model.mesh.getElements(dimension, body)
        bodies.append(nodes[0].reshape(len(elements[0]), -1))
    cells = np.vstack(bodies)
    used = np.unique(cells)
    return Mesh(
        points[used],
        np.searchsorted(used, cells),
        np.repeat(np.arange(len(bodies)), [len(body) for body in bodies]),
    )


def differences(starts: Array, ends: Array, count: int) -> sp.csr_matrix:
    """For each pair among so many values, the one at its end less the one at its start."""
    pick = sp.eye(count, format="csr")
    return pick[ends] - pick[starts]
