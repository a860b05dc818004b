"""Systems as engineers meet them, with two of flow and one of optimisation. Units are SI."""

from typing import Callable

import numpy as np
import scipy.sparse as sp

from applications import div, dot, fem, form, grad, held, labels
from constraints import penalty_contact, periodic, tied
from files import System
from magnets import eddy, magnet
from meshing import drawing, meshed
from reservoirs import waterflood, waterflood_summed
from shells import frame, holed_plate, pipe_tee
from solids import bracket, roller, rubber, saddle, unknowns


def channel(n: int, seed: int, speed: float = 2.25) -> System:
    """Newton's Jacobian for Schaefer and Turek's cylinder in a 3D channel, at Re 100. Taylor-Hood, with the
    pressures last."""
    step = 2.5 / n
    width = 0.41
    with drawing() as cad:
        cad.cut(
            [(3, cad.addBox(0, 0, 0, 2.5, width, width))],
            [(3, cad.addCylinder(0.5, 0.2, 0, 0, 0, width, 0.05))],
        )
        mesh = meshed(
            3, step, seed, size=lambda x, y, z: step * (0.15 + 3 * np.hypot(x - 0.5, y - 0.2))
        ).tetrahedra()
    component = fem.Basis(mesh, fem.ElementTetP2(), intorder=4)
    pressure = component.with_element(fem.ElementTetP1())
    x, y, z = component.doflocs
    profile = 16 * speed * y * z * (width - y) * (width - z) / width**4
    offset = x - 0.5 + 1j * (y - 0.2)
    # The state is a potential flow, slowed at the walls and at the cylinder.
    state = profile * (1 - np.exp(-np.maximum(abs(offset) - 0.05, 0) / 0.02)) * (1 - 0.05**2 / offset**2)
    wind = [component.interpolate(part) for part in (state.real.copy(), -state.imag)]
    e = np.eye(3)
    transport = form(
        lambda u, v, w: 1e-3 * dot(grad(u), grad(v)) + (wind[0] * grad(u)[0] + wind[1] * grad(u)[1]) * v,
        component,
    )
    momentum = sp.kron(transport, e, "csr")
    for i, j in np.ndindex(2, 3):
        momentum += sp.kron(
            form(lambda u, v, w: grad(wind[i])[j] * u * v, component), np.outer(e[i], e[j]), "csr"
        )
    g = sum(
        sp.kron(form(lambda u, q, w: -grad(u)[k] * q, component, pressure), e[[k]], "csr") for k in range(3)
    )
    a = sp.bmat([[momentum, g.T], [g, None]], "csr")
    walls = component.get_dofs(
        mesh.facets_satisfying(lambda p: p[0] < 2.5 - 1e-9, boundaries_only=True)
    ).all()
    inflow = np.outer((profile * (x < 1e-9))[walls], e[0]).ravel()
    fields = np.append(np.arange(3 * component.N) % 3, np.full(pressure.N, 3))
    return System(*held(a, np.zeros(len(fields)), unknowns(walls, 3), inflow), fields=fields)


def cracks(n: int, seed: int, contrast: float = 1e6) -> System:
    """Mixed Darcy flow through rock with thirty open cracks: a flux on each edge, then a pressure in each
    cell."""
    rng = np.random.default_rng(seed)
    line = np.linspace(0, 1, n + 1)
    flux = fem.Basis(fem.MeshTri.init_tensor(line, line), fem.ElementTriRT0())
    pressure = flux.with_element(fem.ElementTriP0())
    centres = flux.mesh.p[:, flux.mesh.t].mean(1).T
    permeability = np.ones(len(centres))
    for middle, angle in zip(rng.uniform(0, 1, (30, 2)), rng.uniform(0, np.pi, 30)):
        along = (centres - middle) @ [np.cos(angle), np.sin(angle)]
        across = (centres - middle) @ [-np.sin(angle), np.cos(angle)]
        permeability[(abs(along) < 0.2) & (abs(across) < 0.8 / n)] = contrast
    a = saddle(
        form(lambda u, v, w: dot(u, v) / permeability[:, None], flux),
        form(lambda u, q, w: -div(u) * q, flux, pressure),
    )
    return System(
        a, np.append(flux.zeros(), rng.uniform(0, 1, len(centres)) / n**2), fields=labels(flux, pressure)
    )


def barrier(n: int, seed: int, mu: float = 1e-8, cost: float = 1e-4) -> System:
    """A late interior-point step for heating a plate with bounded controls: all states, all controls, all
    adjoints."""
    rng = np.random.default_rng(seed)
    step = 1 / (n + 1)
    line = sp.diags([-1.0, 2.0, -1.0], [-1, 0, 1], (n, n))
    mass = step**2 * sp.eye(n * n)
    wave = np.sin(3 * np.pi * step * np.arange(1, n + 1))
    at_bound = abs(np.outer(wave, wave).ravel()) > 0.4
    weights = cost + np.where(at_bound, 1 / mu, mu) * rng.uniform(0.1, 10, n * n)
    a = saddle(sp.block_diag([mass, sp.diags(weights) @ mass]), sp.hstack([sp.kronsum(line, line), -mass]))
    return System(a, step**2 * rng.normal(size=3 * n * n), fields=np.repeat([0, 1, 2], n * n))


# The N that gives some 15,000 to 60,000 rows.
MEDIUM: dict[Callable[[int, int], System], int] = {
    bracket: 13,
    rubber: 13,
    roller: 13,
    pipe_tee: 40,
    holed_plate: 90,
    frame: 12,
    tied: 25,
    periodic: 18,
    penalty_contact: 16,
    channel: 24,
    cracks: 64,
    magnet: 14,
    eddy: 14,
    waterflood: 34,
    waterflood_summed: 34,
    barrier: 100,
}
# The rows of the others grow as the cube of N.
FLAT: set[Callable[[int, int], System]] = {pipe_tee, holed_plate, cracks, barrier}
