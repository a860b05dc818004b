#!/usr/bin/python3
"""Model problems of any size, written as Matrix Market.

    problems.py NAME:N FILE        for example: problems.py recirculation:1000 r.mtx
"""
import sys
from collections.abc import Callable, Sequence
from typing import Optional, Union

import numpy as np
import scipy.ndimage
import scipy.sparse as sp

from files import Array, write


def finite_volumes(shape: tuple[int, ...], conductances: Sequence[Array], fluxes: Sequence[Array],
                   sink: Union[Array, float]) -> sp.csr_matrix:
    """Two-point diffusion and upwind transport. An axis has a value for each face, and u = 0 on the walls."""
    cell = np.arange(np.prod(shape)).reshape(shape)
    diagonal, parts = np.zeros(shape) + sink, []
    for axis, (t, q) in enumerate(zip(conductances, fluxes)):
        def cut(a: Array, start: int, stop: Optional[int]) -> Array:
            return np.moveaxis(np.moveaxis(a, axis, 0)[start:stop], 0, axis)

        forward, backward = t + np.maximum(q, 0), t + np.maximum(-q, 0)
        diagonal += cut(backward, 0, -1) + cut(forward, 1, None)
        low, high = cut(cell, 0, -1).ravel(), cut(cell, 1, None).ravel()
        parts += [(-cut(forward, 1, -1).ravel(), high, low), (-cut(backward, 1, -1).ravel(), low, high)]
    values, rows, columns = map(np.concatenate, zip(*parts, (diagonal.ravel(), cell.ravel(), cell.ravel())))
    return sp.csr_matrix((values, (rows, columns)))


def laplace(n: int) -> sp.csr_matrix:
    """n³ rows: the Laplacian on seven points. It alone of these is symmetric and definite."""
    conductances = [np.ones([n + (a == axis) for a in range(3)]) for axis in range(3)]
    return finite_volumes((n, n, n), conductances, [0 * t for t in conductances], 0)


def recirculation(n: int, viscosity: float = 1e-3) -> sp.csr_matrix:
    """n² rows: heat in a square cavity, carried round by one vortex."""
    x = np.linspace(-1, 1, n + 1)
    stream = np.outer(1 - x**2, 1 - x**2)
    fluxes = [np.diff(stream, axis=1), -np.diff(stream, axis=0)]
    return finite_volumes((n, n), [np.full(q.shape, viscosity) for q in fluxes], fluxes, 0)


def reservoir(n: int, seed: int = 1, spread: float = 2.0) -> sp.csr_matrix:
    """n³ rows: pressure in layered rock of six decades of permeability, with closed walls and two wells."""
    field = scipy.ndimage.gaussian_filter(np.random.default_rng(seed).normal(size=(n, n, n)), (0.7, 3, 3))
    resistance = np.exp(-spread * field / field.std())
    conductances = []
    for axis, weight in enumerate([10, 1, 1]):
        walls = [(int(a == axis), int(a == axis)) for a in range(3)]
        padded = np.pad(resistance, walls, constant_values=np.inf)
        conductances.append(2 * weight / (np.delete(padded, 0, axis) + np.delete(padded, -1, axis)))
    sink = np.full((n, n, n), 1e-5)
    sink[:, 0, 0] = sink[:, -1, -1] = 1
    fluxes = [t * drift / n for t, drift in zip(conductances, [5, 2, -1])]
    return finite_volumes((n, n, n), conductances, fluxes, sink)


def oseen(n: int, viscosity: float = 1e-2) -> sp.csr_matrix:
    """3n² rows: linearised Navier-Stokes, with an empty pressure block. Velocities come first."""
    momentum, step = recirculation(n, viscosity), sp.diags([1.0, -1.0], [0, -1], (n, n)) * 2 / n
    dx, dy = sp.kron(step, sp.eye(n)), sp.kron(sp.eye(n), step)
    return sp.bmat([[momentum, None, dx.T], [None, momentum, dy.T], [dx, dy, None]], "csr")


PROBLEMS: dict[str, Callable[[int], sp.csr_matrix]] = {
    "laplace": laplace, "recirculation": recirculation, "reservoir": reservoir, "oseen": oseen}

if __name__ == "__main__":
    name, size = sys.argv[1].split(":")
    write(sys.argv[2], PROBLEMS[name](int(size)))
