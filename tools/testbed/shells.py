"""Shells, plates and frames. Units are SI."""

from dataclasses import replace
from typing import Any

import numpy as np
import scipy.sparse as sp

from files import Array, System
from meshing import Mesh, drawing, meshed, mesher
from solids import STEEL, assembled, clamped, flipped, hat_gradients, rigid_body_modes


def plane_stress(poisson: float = 0.3) -> Array:
    return STEEL / (1 - poisson**2) * np.array([[1, poisson, 0], [poisson, 1, 0], [0, 0, (1 - poisson) / 2]])


def turned(matrices: Array, axes: Array) -> Array:
    """The cells' matrices, from their own axes to the global ones."""
    turn = np.einsum("ab,eij->eaibj", np.eye(matrices.shape[1] // 3), axes).reshape(matrices.shape)
    return np.asarray(flipped(turn) @ matrices @ turn)


def plane_strains(dx: Array, dy: Array, u: int, v: int, sign: int = 1) -> Array:
    """For each cell, the three strains of the plane field whose components are unknown u, and sign times
    unknown v, of six."""
    strains = np.zeros((len(dx), 3, dx.shape[1], 6))
    strains[:, 0, :, u] = dx
    strains[:, 1, :, v] = sign * dy
    strains[:, 2, :, u] = dy
    strains[:, 2, :, v] = sign * dx
    return strains.reshape(len(dx), 3, -1)


def shell_stiffness(mesh: Mesh, thickness: float) -> tuple[sp.csr_matrix, Array]:
    """Flat steel triangles, with stabilised MITC3 shear and a drilling term; and the area at each node.
    Unknowns: ux uy uz rx ry rz."""
    count = len(mesh.cells)
    corners = mesh.points[mesh.cells] - mesh.points[mesh.cells[:, :1]]
    normal = np.cross(corners[:, 1], corners[:, 2])
    area = np.linalg.norm(normal, axis=1) / 2
    axes = np.stack([corners[:, 1], np.cross(normal, corners[:, 1]), normal], 1)
    axes /= np.linalg.norm(axes, axis=2, keepdims=True)
    flat = corners @ flipped(axes[:, :2])
    slopes = hat_gradients(flat)
    dx, dy = slopes.transpose(2, 0, 1)
    law = thickness * plane_stress()
    membrane = plane_strains(dx, dy, 0, 1)
    bending = plane_strains(dx, dy, 4, 3, -1)
    matrices = flipped(membrane) @ law @ membrane + thickness**2 / 12 * flipped(bending) @ law @ bending
    longest = np.linalg.norm(flat - np.roll(flat, 1, 1), axis=2).max(1)
    shear_stiffness = 5 / 6 * law[2, 2] / (1 + 0.1 * (longest / thickness) ** 2)
    for place in (1 - np.eye(3)) / 2:
        shear = np.zeros((count, 2, 18))
        for i, j in (0, 1), (1, 2), (2, 0):
            side = flat[:, j] - flat[:, i]
            along = np.zeros((count, 3, 6))
            along[:, [i, j], 2] = -1, 1
            along[:, [i, j], 3] = -side[:, 1:] / 2
            along[:, [i, j], 4] = side[:, :1] / 2
            shear += (place[i] * slopes[:, j] - place[j] * slopes[:, i])[:, :, None] * along.reshape(
                count, 1, 18
            )
        drill = np.zeros((count, 1, 18))
        drill[:, 0, 0::6] = dy / 2
        drill[:, 0, 1::6] = -dx / 2
        drill[:, 0, 5::6] = place
        matrices += (
            shear_stiffness[:, None, None] * flipped(shear) @ shear
            + 1e-3 * law[2, 2] * flipped(drill) @ drill
        ) / 3
    a = assembled(area[:, None, None] * turned(matrices, axes), mesh.cells, 6)
    return a, np.bincount(mesh.cells.ravel(), np.repeat(area / 3, 3))


def pipe_tee(n: int, seed: int, thickness: float = 0.005) -> System:
    """A steel pipe 2 m long with a branch, refined at the weld, clamped at one end and bent by its own
    weight."""
    step = 2 / n
    with drawing() as cad:
        body = cad.fuse(
            [(3, cad.addCylinder(0, 0, 0, 2, 0, 0, 0.3))], [(3, cad.addCylinder(1, 0, 0, 0, 0, 0.9, 0.18))]
        )[0]
        cad.remove(body)
        cad.synchronize()
        cad.remove(
            [face for face in mesher().model.getEntities(2) if mesher().model.getType(*face) == "Plane"]
        )
        mesh = meshed(
            2,
            step,
            seed,
            size=lambda x, y, z: step * (0.3 + 3 * np.hypot(np.hypot(x - 1, y) - 0.18, z - 0.27)),
        )
    a, area = shell_stiffness(mesh, thickness)
    return clamped(
        a, np.outer(area, [0, 0, -7.7e4 * thickness, 0, 0, 0]), mesh.points, mesh.points[:, 0] < 1e-9
    )


def holed_plate(n: int, seed: int) -> System:
    """A steel plate of 2 m by 1 m by 10 mm with four holes, clamped at both ends, under pressure. Unknowns:
    uz rx ry."""
    with drawing() as cad:
        holes = [(0.5, 0.5, 0.2), (1.3, 0.3, 0.05), (1.5, 0.7, 0.1), (1, 0.8, 0.02)]
        cad.cut(
            [(2, cad.addRectangle(0, 0, 0, 2, 1))],
            [(2, cad.addDisk(x, y, 0, radius, radius)) for x, y, radius in holes],
        )
        mesh = meshed(2, 2 / n, seed, 0.3 * n)
    a, area = shell_stiffness(mesh, 0.01)
    bending = np.tile([False, False, True, True, True, False], len(area))
    ends = abs(mesh.points[:, 0] - 1) > 1 - 1e-9
    plate = clamped(a[bending][:, bending], np.outer(area, [-1e3, 0, 0]), mesh.points[:, :2], ends)
    return replace(plate, modes=rigid_body_modes(mesh.points, 6)[bending, 2:5])


def beam_stiffness(points: Array, beams: Array, sections: Array) -> sp.csr_matrix:
    """Steel Euler-Bernoulli beams, each with a row of area, Iy, Iz and J. Unknowns: ux uy uz rx ry rz."""
    area, iy, iz, torsion = sections.T
    span = points[beams[:, 1]] - points[beams[:, 0]]
    length = np.linalg.norm(span, axis=1)
    along = span / length[:, None]
    across = np.cross(np.where(abs(along[:, 2:]) > 0.99, [1, 0, 0], [0, 0, 1]), along)
    across /= np.linalg.norm(across, axis=1, keepdims=True)
    matrices = np.zeros((len(beams), 12, 12))
    for rows, rigidity in ([0, 6], STEEL * area), ([3, 9], STEEL / 2.6 * torsion):
        matrices[np.ix_(range(len(beams)), rows, rows)] = np.multiply.outer(
            rigidity / length, [[1, -1], [-1, 1]]
        )
    cubic = np.array([[12, 6, -12, 6], [6, 4, -6, 2], [-12, -6, 12, -6], [6, 2, -6, 4]])
    for rows, inertia, lever in ([1, 5, 7, 11], iz, length), ([2, 4, 8, 10], iy, -length):
        scale = lever[:, None] ** [0, 1, 0, 1]
        matrices[np.ix_(range(len(beams)), rows, rows)] = np.einsum(
            "e,ei,ij,ej->eij", STEEL * inertia / length**3, scale, cubic, scale
        )
    return assembled(turned(matrices, np.stack([along, across, np.cross(along, across)], 1)), beams, 6)


def framework(
    joints: Array, groups: list[tuple[Any, Any, Any]], pieces: int = 4
) -> tuple[sp.csr_matrix, Array]:
    """The stiffness and the nodes of members cut into pieces. A group has its members' first joints, last
    joints and section."""
    first, last = (np.concatenate([group[end].ravel() for group in groups]) for end in (0, 1))
    sections = np.repeat(
        [section for _, _, section in groups], [pieces * starts.size for starts, _, _ in groups], 0
    )
    inner = np.linspace(joints[first], joints[last], pieces + 1, axis=1)[:, 1:-1].reshape(-1, 3)
    chains = np.column_stack([first, len(joints) + np.arange(len(inner)).reshape(len(first), -1), last])
    points = np.vstack([joints, inner])
    return beam_stiffness(
        points, np.column_stack([chains[:, :-1].ravel(), chains[:, 1:].ravel()]), sections
    ), points


def frame(n: int, seed: int) -> System:
    """The steel frame of a building of n storeys with braced gables, under weight and wind."""
    rng = np.random.default_rng(seed)
    bays = [(round(0.6 * n) - 1, 6.0), (max(2, round(0.5 * n) - 1), 7.5), (n, 3.5)]
    lines = [np.append(0, np.cumsum(width * rng.uniform(0.95, 1.05, count))) for count, width in bays]
    joints = np.stack(np.meshgrid(*lines, indexing="ij"), -1)
    at = np.arange(joints.size // 3).reshape(joints.shape[:3])
    column = (1.5e-2, 2.5e-4, 8.6e-5, 1.9e-6)
    beam = (8.4e-3, 2.3e-4, 1.3e-5, 5e-7)
    brace = (2e-3, 3e-6, 3e-6, 5e-6)
    groups: list[tuple[Any, Any, Any]] = [
        (at[:, :, :-1], at[:, :, 1:], column),
        (at[:-1, :, 1:], at[1:, :, 1:], beam),
        (at[:, :-1, 1:], at[:, 1:, 1:], beam),
        (at[[0, -1], 1, :-1], at[[0, -1], 2, 1:], brace),
    ]
    a, points = framework(joints.reshape(-1, 3), groups)
    forces = np.outer(points[:, 0] == 0, [2e3, 0, 0, 0, 0, 0]) + [0, 0, -1e4, 0, 0, 0]
    return clamped(a, forces, points, points[:, 2] == 0)
