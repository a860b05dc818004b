"""Solid parts, and what all structures are assembled with. Units are SI."""

from typing import Any

import numpy as np
import scipy.sparse as sp

from applications import held
from files import Array, System
from meshing import Mesh, drawing, meshed

STEEL = 2.1e11  # Young's modulus.


def flipped(matrices: Array) -> Array:
    """The transpose of each."""
    return np.swapaxes(matrices, -1, -2)


def unknowns(nodes: Array, size: int) -> Array:
    """The rows of these nodes, where each has `size` unknowns."""
    return (size * nodes[..., None] + np.arange(size)).reshape(*nodes.shape[:-1], -1)


def assembled(matrices: Array, cells: Array, size: int) -> sp.csr_matrix:
    """The sum of the cells' matrices."""
    rows = unknowns(cells, size)
    count = rows.shape[1]
    return sp.csr_matrix(
        (matrices.ravel(), (np.repeat(rows, count, 1).ravel(), np.tile(rows, count).ravel()))
    )


def rigid_body_modes(points: Array, size: int) -> Array:
    """For nodes with three displacements, and with three angles too if their size is 6."""
    modes = np.tile(np.eye(6), (len(points), 1, 1))
    modes[:, :3, 3:] = np.cross((points - points.mean(0))[:, None], np.eye(3))
    return modes[:, :size].reshape(-1, 6)


def clamped(a: sp.spmatrix, forces: Array, points: Array, fixed: Array) -> System:
    """A structure with a row of forces for each node, and with every unknown of the fixed nodes held."""
    size = forces.shape[1]
    a, b = held(a, forces.ravel(), unknowns(np.flatnonzero(fixed), size))
    modes = rigid_body_modes(points, size) if points.shape[1] == 3 else None
    return System(a, b, definite=True, block_size=size, coordinates=points, modes=modes)


def saddle(k: sp.spmatrix, c: sp.spmatrix) -> sp.csr_matrix:
    """A symmetric matrix with constraints, symmetric to the last digit."""
    return sp.bmat([[(k + k.T) / 2, c.T], [c, None]], "csr")


def hat_gradients(corners: Array) -> Array:
    """For each simplex and each of its corners, the gradient of the linear shape function."""
    others = flipped(np.linalg.inv(corners[:, 1:] - corners[:, :1]))
    return np.concatenate([-others.sum(1, keepdims=True), others], 1)


def quadratic_shapes() -> Array:
    """At each of four Gauss points, the derivatives of the ten shape functions by the barycentric
    coordinates."""
    places = (5 - np.sqrt(5)) / 20 + np.eye(4) / np.sqrt(5)
    shapes = np.zeros((4, 10, 4))
    shapes[:, range(4), range(4)] = 4 * places - 1
    for node, (i, j) in enumerate([(0, 1), (1, 2), (0, 2), (0, 3), (2, 3), (1, 3)], 4):
        shapes[:, node, [i, j]] = 4 * places[:, [j, i]]
    return shapes


def solid_stiffness(mesh: Mesh, young: Any = STEEL, poisson: Any = 0.3) -> sp.csr_matrix:
    """Linear elasticity on tetrahedra of 4 or 10 nodes. The material may differ from cell to cell."""
    count, nodes = mesh.cells.shape
    corners = mesh.points[mesh.cells[:, :4]]
    shapes = quadratic_shapes() if nodes == 10 else np.eye(4)[None]
    weight = abs(np.linalg.det(corners[:, 1:] - corners[:, :1])) / 6 / len(shapes)
    slopes = (shapes @ hat_gradients(corners)[:, None]).reshape(count, len(shapes), -1)
    products = (flipped(slopes) @ slopes).reshape(count, nodes, 3, nodes, 3)
    mu = weight * young / (2 + 2 * poisson)
    lame = 2 * mu * poisson / (1 - 2 * poisson)
    matrices = np.einsum("e,eaibj->eaibj", lame, products) + np.einsum("e,eajbi->eaibj", mu, products)
    matrices += np.einsum("e,eakbk,ij->eaibj", mu, products, np.eye(3), optimize=True)
    return assembled(matrices, mesh.cells, 3)


def bracket(n: int, seed: int, young: float = STEEL, poisson: float = 0.3) -> System:
    """A steel L of quadratic tetrahedra, bolted through two holes and loaded at a pin. A bush of the given
    material rings the pin."""
    with drawing() as cad:
        foot = [(3, cad.addBox(0, 0, 0, 0.1, 0.06, 0.01))]
        upright = [(3, cad.addBox(0, 0, 0, 0.01, 0.06, 0.08))]
        corner = [(3, cad.addBox(0.01, 0, 0.01, 0.006, 0.06, 0.006))]
        fillet = cad.cut(corner, [(3, cad.addCylinder(0.016, 0, 0.016, 0, 0.06, 0, 0.006))])[0]
        part = cad.fuse(cad.fuse(foot, upright)[0], fillet)[0]
        holes = [(3, cad.addCylinder(0.08, y, -0.01, 0, 0, 0.03, 0.005)) for y in (0.015, 0.045)]
        part = cad.cut(part, [*holes, (3, cad.addCylinder(-0.01, 0.03, 0.055, 0.03, 0, 0, 0.007))])[0]
        outer, inner = (
            [(3, cad.addCylinder(0, 0.03, 0.055, 0.01, 0, 0, radius))] for radius in (0.018, 0.01)
        )
        cad.fragment(part, cad.cut(outer, inner)[0])
        mesh = meshed(3, 0.1 / n, seed, 0.7 * n, order=2)
    bush = mesh.body_at([0.005, 0.044, 0.055])
    a = solid_stiffness(mesh, np.where(bush, young, STEEL), np.where(bush, poisson, 0.3))
    x, y, z = mesh.points.T
    pin = np.hypot(y - 0.03, z - 0.055) < 0.00701
    bolts = np.hypot(x - 0.08, abs(y - 0.03) - 0.015) < 0.00501
    return clamped(a, np.outer(pin / pin.sum(), [30, 10, -100]), mesh.points, bolts)


def rubber(n: int, seed: int) -> System:
    """The bracket with a soft and nearly incompressible bush, which alone holds the steel sleeve of the
    pin."""
    return bracket(n, seed, 5e6, 0.49)


def roller(n: int, seed: int) -> System:
    """The bracket sliding on its face y = 0. Held unknowns are removed, so that some nodes have two and there
    are no blocks."""
    whole = bracket(n, seed)
    places = np.repeat(np.asarray(whole.coordinates), 3, 0)
    fields = np.arange(len(places)) % 3
    bolted = whole.a.diagonal() == 1
    sliding = (places[:, 1] < 1e-9) & (fields == 1)
    free = ~(bolted | sliding)
    return System(whole.a[free][:, free], whole.b[free], definite=True, coordinates=places[free],
                  fields=fields[free], modes=np.asarray(whole.modes)[free])
