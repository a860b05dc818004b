"""Solids with ties, periodic walls and contact. Units are SI."""

import numpy as np
import scipy.sparse as sp
from scipy.spatial import KDTree

from applications import elastic, fem, held
from files import Array, System
from meshing import drawing, meshed, mesher
from solids import STEEL, saddle, solid_stiffness, unknowns


def with_multipliers(k: sp.spmatrix, ties: sp.spmatrix, b: Array, places: Array, fixed: Array) -> System:
    """A solid with three multipliers for each tie between nodes. They come last, as further nodes, and make a
    fourth field."""
    a, b = held(saddle(k, sp.kron(ties, sp.eye(3))), b.ravel(), unknowns(np.flatnonzero(fixed), 3))
    fields = np.append(np.arange(k.shape[0]) % 3, np.full(3 * ties.shape[0], 3))
    return System(a, b, block_size=3, coordinates=places, fields=fields)


def tied(n: int, seed: int) -> System:
    """A boss tied node to face onto a clamped steel plate. The meshes do not match, and the boss floats but
    for the ties."""
    with drawing() as cad:
        cad.cut(
            [(3, cad.addBox(0, 0, -0.02, 0.12, 0.06, 0.02))],
            [(3, cad.addCylinder(0.03, 0.03, -0.03, 0, 0, 0.04, 0.01))],
        )
        plate = meshed(3, 0.096 / n, seed, 16)
    with drawing() as cad:
        cad.cut(*([(3, cad.addCylinder(0.085, 0.03, 0, 0, 0, 0.05, radius))] for radius in (0.022, 0.008)))
        boss = meshed(3, 0.072 / n, seed, 16)
    points = np.vstack([plate.points, boss.points])
    on_top = abs(plate.points[plate.cells, 2]) < 1e-12
    faces = plate.cells[on_top & (on_top.sum(1, keepdims=True) == 3)].reshape(-1, 3)
    lifted = np.column_stack([points[:, :2], np.ones(len(points))])
    barycentric = np.linalg.inv(lifted[faces])
    followers = len(plate.points) + np.flatnonzero(abs(boss.points[:, 2]) < 1e-12)
    ties = sp.lil_matrix((len(followers), len(points)))
    for row, node in enumerate(followers):
        weights = lifted[node] @ barycentric
        under = np.argmax(weights.min(1))
        ties[row, faces[under]] = -weights[under]
        ties[row, node] = 1
    places = np.vstack([points, points[followers]])
    top = places[:, 2] > 0.05 - 1e-9
    k = sp.block_diag([solid_stiffness(plate), solid_stiffness(boss)])
    return with_multipliers(
        k, ties, np.outer(top / top.sum(), [500, 200, -1000]), places, points[:, 0] < 1e-12
    )


def periodic(n: int, seed: int) -> System:
    """A 0.1 mm cube of epoxy around a glass sphere, under a mean strain. Multipliers tie opposite faces, and
    one corner is held."""
    with drawing() as cad:
        cad.fragment([(3, cad.addBox(0, 0, 0, 1, 1, 1))], [(3, cad.addSphere(0.5, 0.45, 0.55, 0.35))])
        cad.synchronize()
        for shift in np.eye(3):
            near, far = (
                mesher().model.getEntitiesInBoundingBox(*(s - 1e-3), *(s + 1.001 - shift), 2)[0][1]
                for s in (0 * shift, shift)
            )
            translation = np.eye(4)
            translation[:3, 3] = shift
            mesher().model.mesh.setPeriodic(2, [far], [near], translation.ravel())
        mesh = meshed(3, 1 / n, seed)
    glass = mesh.body_at([0.5, 0.5, 0.5])
    on_far_face = mesh.points > 1 - 1e-7
    followers = np.flatnonzero(on_far_face.any(1))
    leaders = KDTree(mesh.points).query(np.where(on_far_face, 0, mesh.points)[followers])[1]
    mesh.points *= 1e-4
    k = solid_stiffness(mesh, np.where(glass, 7e10, 3e9), np.where(glass, 0.22, 0.35))
    pick = sp.eye(len(mesh.points), format="csr")
    ties = pick[followers] - pick[leaders]
    strain = np.array([[1e-3, 5e-4, 0], [5e-4, 0, 0], [0, 0, 0]])
    b = np.vstack([0 * mesh.points, ties @ mesh.points @ strain])
    return with_multipliers(
        k, ties, b, np.vstack([mesh.points, mesh.points[followers]]), abs(mesh.points).sum(1) < 1e-12
    )


def touching_blocks(lower: int, upper: int, seed: int) -> tuple[sp.csr_matrix, sp.csr_matrix, Array, Array]:
    """Two tilted steel cubes with so many hexahedra to a side, clamped at their far ends: stiffness, gaps,
    forces and nodes."""
    blocks = []
    nodes = []
    for count, base in (lower, 0), (upper, 1):
        line = np.linspace(0, 1, count + 1)
        basis = fem.Basis(
            fem.MeshHex.init_tensor(line, line, line + base), fem.ElementVector(fem.ElementHex1()), intorder=2
        )
        free = basis.doflocs[2].round(9) != 2 * base
        blocks.append(STEEL * elastic(basis, 0.3)[free][:, free])
        nodes.append(basis.mesh.p.T[free[::3]])
    below, above = (np.flatnonzero(p[:, 2] == 1) for p in nodes)
    weights = np.maximum(0, 1 - lower * abs(nodes[1][above, None, :2] - nodes[0][below, :2])).prod(2)
    weights[weights < 1e-12] = 0
    points = np.vstack(nodes)
    pick = sp.eye(len(points), format="csr")
    tilt = np.linalg.qr([[3, 1, 2], [-1, 3, 1], [1, -2, 3]])[0]
    gaps = sp.kron(
        pick[len(nodes[0]) + above] - sp.csr_matrix(weights) @ pick[below], tilt[None, :, 2], "csr"
    )
    turn = sp.kron(pick, tilt, "csr")
    forces = np.random.default_rng(seed).uniform(0, 1e3, points.shape) * [0.2, 0, -1]
    return turn @ sp.block_diag(blocks) @ turn.T, gaps, turn @ forces.ravel(), points @ tilt.T


def penalty_contact(n: int, seed: int, stiffness: float = 1e4) -> System:
    """Frictionless contact, node to face, by springs that are so many times stiffer than the mean diagonal
    entry."""
    k, gaps, b, points = touching_blocks(n, round(0.8 * n), seed)
    a = k + stiffness * k.diagonal().mean() * gaps.T @ gaps
    return System(a, b, definite=True, block_size=3, coordinates=points)
