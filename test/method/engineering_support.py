"""Small engineering systems that need no mesher, and the ways in which applications lay them out."""

from dataclasses import replace

import numpy as np
import scipy.sparse as sp
from applications import cantilever, curl, dot, fem, form, held, mesh
from files import System
from meshing import Mesh, differences
from shells import shell_stiffness
from solids import clamped, saddle


def solid(n=5):
    cells = mesh(fem.MeshTet, [3 * n, n, n], 1, [3, 1, 1])
    return cantilever(fem.Basis(cells, fem.ElementVector(fem.ElementTetP1())))


def sheet(n, bend):
    """A steel sheet of 2 m by 1 m by 5 mm, clamped at one end, and bent by that angle."""
    flat = mesh(fem.MeshTri, [2 * n, n], 1, [2, 1])
    x, s = flat.p
    points = np.column_stack([x, np.sin(bend * s) / bend, np.cos(bend * s) / bend] if bend else [x, s, 0 * s])
    a, area = shell_stiffness(Mesh(points, flat.t.T, np.zeros(flat.nelements)), 0.005)
    return clamped(a, np.outer(area, [0, 0, -1e3, 0, 0, 0]), points, x == 0)


def mapped(system, t, **changes):
    """For the unknowns y with x = T y."""
    return replace(system, a=sp.csr_matrix(t.T @ system.a @ t), b=t.T @ system.b, **changes)


def plate(n, block):
    """The bending of a flat sheet. `block` gives (uz, rx, ry) from the unknowns of a node."""
    whole = sheet(n, 0)
    t = sp.kron(sp.eye(len(whole.coordinates)), np.eye(6)[:, 2:5] @ np.array(block))
    bending = mapped(whole, t, block_size=3, coordinates=whole.coordinates[:, :2])
    return replace(bending, b=bending.a @ np.sin(np.arange(len(bending.b))))


def picked(system, order):
    """These unknowns, each with its own coordinates and field."""
    size = system.block_size
    return mapped(system, sp.eye(len(system.b), format="csc")[:, order], block_size=1, fields=order % size,
                  coordinates=system.coordinates[order // size])


def by_component(system):
    return picked(system, np.arange(len(system.b)).reshape(-1, system.block_size).T.ravel())


def on_rollers(system):
    """Held unknowns are removed: all at the clamp, and the second on the face y = 0."""
    slides = np.outer(system.coordinates[:, 1] == 0, [False, True, False]).ravel()
    return picked(system, np.flatnonzero((np.diff(system.a.indptr) > 1) & ~slides))


def rigid_body_modes(system):
    axes = np.eye(3)[system.fields]
    return np.hstack([axes, np.cross(system.coordinates, axes)])


def periodic_cell(n=7):
    """A cube with multipliers that tie its faces x = 0 and x = 1, which is held along one edge."""
    from applications import elastic
    line = np.linspace(0, 1, n + 1)
    basis = fem.Basis(fem.MeshTet.init_tensor(line, line, line), fem.ElementVector(fem.ElementTetP1()))
    points = basis.mesh.p.T
    near, far = (np.flatnonzero(points[:, 0] == x) for x in (0, 1))
    a = saddle(elastic(basis, 0.3), sp.kron(differences(near, far, len(points)), sp.eye(3)))
    fixed = np.flatnonzero(np.repeat((points[:, 2] == 0) & (points[:, 0] % 1 > 0), 3))
    fields = np.append(np.arange(basis.N) % 3, np.full(3 * len(far), 3))
    return System(*held(a, np.sin(np.arange(a.shape[0])), fixed), block_size=3, fields=fields,
                  coordinates=np.vstack([points, points[far]]))


def edge_elements(n, mass_in_iron, mass_in_air, dimensions=3):
    """A block of iron in a box of air. b has no part along the gradients."""
    kind, element = (fem.MeshTet, fem.ElementTetN0) if dimensions == 3 else (fem.MeshTri, fem.ElementTriN1)
    cells = mesh(kind, [n] * dimensions, 1)
    basis = fem.Basis(cells, element())
    iron = (abs(cells.p[:, cells.t].mean(1) - 0.5) < 0.25).all(0)[:, None]
    product = dot if dimensions == 3 else np.multiply
    stiffness = form(lambda u, v, w: np.where(iron, 1e-3, 1) * product(curl(u), curl(v)), basis)
    mass = form(lambda u, v, w: np.where(iron, mass_in_iron, mass_in_air) * dot(u, v), basis)
    walls = basis.get_dofs().all()
    x = np.sin(np.arange(basis.N))
    x[walls] = 0
    starts, ends = cells.edges if dimensions == 3 else cells.facets
    return System(*held(stiffness + mass, stiffness @ x, walls), definite=True, coordinates=cells.p.T,
                  gradient=differences(starts, ends, cells.nvertices))


def with_wells_of_one_row(flood):
    """Without the rows of the identity that fill up the wells' nodes."""
    count = len(flood.b)
    kept = np.setdiff1d(np.arange(count), np.arange(count - 9, count, 2))
    return mapped(flood, sp.eye(count, format="csc")[:, kept], block_size=1, fields=flood.fields[kept])


def contact(layout):
    """Two blocks with a multiplier for each node that touches, in that layout of K and the gaps."""
    from constraints import touching_blocks
    k, gaps, forces, points = touching_blocks(9, 7, 1)
    places = np.vstack([np.repeat(points, 3, 0), points[abs(gaps).argmax(1).A1 // 3]])
    return System(layout((k + k.T) / 2, gaps), np.append(forces, np.zeros(gaps.shape[0])), coordinates=places)


def negated(k, gaps):
    return sp.bmat([[k, gaps.T], [-gaps, None]], "csr")


def mortar(k, gaps):
    """Each constraint is a mean over some gaps, so that none has an unknown of its own."""
    near = abs(gaps) @ abs(gaps).T
    return saddle(k, (near + sp.diags(near.diagonal())) @ gaps)
