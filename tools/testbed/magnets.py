"""Edge elements, with their discrete gradient. Units are SI."""

from typing import Any

import numpy as np

from applications import curl, dot, fem, form, held, load
from files import Array, System
from meshing import differences, drawing, meshed

VACUUM = 1 / (4e-7 * np.pi)  # Reluctivity.


def magnet(
    n: int, seed: int, mass_in_iron: float = 1e-6 * VACUUM, mass_in_air: float = 1e-6 * VACUUM
) -> System:
    """The static field of a coil on a gapped iron core in a ball of air. A tiny mass term stands in for a
    gauge."""
    step = 0.2 / n

    def size(*place: float) -> Any:
        return step * (1 + 25 * np.linalg.norm(np.maximum(np.abs(place) - [0.1, 0.1, 0.02], 0)))

    def coil(x: Array) -> Any:
        return 1e4 * np.clip((0.05 - np.hypot(x[0] + 0.08, x[2])) / 0.02, 0, 1) * (abs(x[1]) < 0.04)

    with drawing() as cad:
        slab = (3, cad.addBox(-0.1, -0.1, -0.02, 0.2, 0.2, 0.04))
        window = (3, cad.addBox(-0.06, -0.06, -0.03, 0.12, 0.12, 0.06))
        gap = (3, cad.addBox(0.05, -0.005, -0.03, 0.06, 0.01, 0.06))
        core = cad.cut([slab], [window, gap])[0]
        cad.fragment([(3, cad.addSphere(0, 0, 0, 0.4))], core)
        mesh = meshed(3, 6 * step, seed, size=size)
    iron = mesh.body_at([-0.08, 0, 0])[:, None]
    reluctivity = np.where(iron, VACUUM / 1000, VACUUM)
    mass = np.where(iron, mass_in_iron, mass_in_air)
    basis = fem.Basis(mesh.tetrahedra(), fem.ElementTetN0())
    a = form(lambda u, v, w: reluctivity * dot(curl(u), curl(v)) + mass * dot(u, v), basis)
    a, b = held(a, load(lambda v, w: coil(w.x) * curl(v)[1], basis), basis.get_dofs().all())
    starts, ends = basis.mesh.edges
    gradient = differences(starts, ends, len(mesh.points))
    return System(a, b, definite=True, coordinates=mesh.points, gradient=gradient)


def eddy(n: int, seed: int, time_step: float = 1e-3) -> System:
    """One time step of eddy currents in the magnet, with a conductivity of 2e6 in the iron and of 1 in the
    air."""
    return magnet(n, seed, 2e6 / time_step, 1 / time_step)
