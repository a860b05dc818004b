"""Oil and water in layered rock, with wells. Units are SI."""

from dataclasses import dataclass

import numpy as np
import scipy.sparse as sp
from scipy.sparse.linalg import splu
from scipy.spatial import KDTree, Voronoi

from applications import by_node, held
from files import Array, System
from meshing import differences

WELLS = np.array([[500.0, 500], [120, 120], [880, 130], [110, 870], [890, 890]])  # The first one injects.


def voronoi_layer(n: int, rng: np.random.Generator) -> tuple[Array, Array, Array, Array]:
    """A square kilometre, refined at the wells, whose cells come first: centres, areas, neighbours, and their
    width over distance."""
    step = 1000 / n
    centres = step * (np.indices((n, n)).reshape(2, -1).T + 0.5 + rng.uniform(-0.35, 0.35, (n * n, 2)))
    angles = np.arange(8) * np.pi / 4
    rings = [
        well + r * step * np.column_stack([np.cos(angles + r), np.sin(angles + r)])
        for well in WELLS
        for r in (0.15, 0.35, 0.7, 1.2)
    ]
    centres = np.vstack([WELLS, centres[KDTree(WELLS).query(centres)[0] > 1.5 * step], *rings])
    centres = centres[(abs(centres - 500) < 500).all(1)]
    mirrored = [
        centres * [-1, 1],
        centres * [1, -1],
        [2000, 0] + centres * [-1, 1],
        [0, 2000] + centres * [1, -1],
    ]
    diagram = Voronoi(np.vstack([centres, *mirrored]))
    pairs = np.sort(diagram.ridge_points, 1)
    ends = diagram.vertices[np.array(diagram.ridge_vertices)]
    width = np.linalg.norm(ends[:, 0] - ends[:, 1], axis=1)
    distance = np.linalg.norm(diagram.points[pairs[:, 0]] - diagram.points[pairs[:, 1]], axis=1)
    areas = np.bincount(pairs.ravel(), np.repeat(width * distance / 4, 2))[: len(centres)]
    inner = pairs[:, 1] < len(centres)
    return centres, areas, pairs[inner], (width / distance)[inner]


@dataclass
class Reservoir:
    """Cells, and then a node for each well."""

    depth: Array
    pores: Array  # Volumes, which are 0 for the wells.
    water: Array  # Saturations.
    links: Array  # A row of two nodes for each face and each perforation.
    transmissibility: Array  # Of each link.


def layered_reservoir(n: int, seed: int) -> Reservoir:
    """Dipping layers of lognormal permeability, 30 m in all, where water has spread some 250 m from the
    injector."""
    rng = np.random.default_rng(seed)
    centres, areas, pairs, shape = voronoi_layer(n, rng)
    layers = max(2, round(0.3 * n))
    height = 30 / layers
    cell = np.arange(layers * len(centres)).reshape(layers, -1)
    waves = [
        np.cos(centres @ rng.normal(0, 1 / 80, (2, 40)) + rng.uniform(0, 2 * np.pi, 40)).sum(1)
        for _ in range(layers)
    ]
    logarithm = rng.normal(size=(layers, 1)) + 1.8 * np.array(waves) / np.sqrt(20)
    permeability = 1e-13 * np.exp(logarithm).ravel()
    faces = np.vstack([cell[:, pairs].reshape(-1, 2), np.column_stack([cell[:-1].ravel(), cell[1:].ravel()])])
    geometry = np.append(np.tile(shape * height, layers), np.tile(0.1 * areas / height, layers - 1))
    perforated = cell[:, : len(WELLS)].ravel()
    links = np.vstack([faces, np.column_stack([perforated, cell.size + perforated % len(centres)])])
    transmissibility = np.append(
        2 * geometry / (1 / permeability[faces]).sum(1), 2 * np.pi * permeability[perforated] * height / 2.5
    )
    depth = (height * np.arange(layers)[:, None] + 0.02 * centres[:, 0]).ravel()
    flooded = np.clip(
        1 - np.linalg.norm(centres - WELLS[0], axis=1) / np.maximum(250 + 30 * logarithm, 1), 0, 1
    )
    water = np.append(0.2 + 0.55 * flooded**0.4, [0.8, 0.2, 0.2, 0.2, 0.2])
    pores = np.append(np.tile(0.2 * areas * height, layers), np.zeros(len(WELLS)))
    return Reservoir(np.append(depth, depth[: len(WELLS)]), pores, water, links, transmissibility)


def waterflood(n: int, seed: int, days: float = 30, summed: bool = False) -> System:
    """A fully implicit step of oil and water, with gravity. Unknowns: pressure, water saturation. Rows:
    water, oil.

    The five wells come last, each with a row for its rate or its pressure, and a row of the identity.
    """
    rock = layered_reservoir(n, seed)
    count = len(rock.pores)
    wells = np.flatnonzero(rock.pores == 0)
    first, second = rock.links.T
    drop = differences(second, first, count)
    mobile = (rock.water - 0.2) / 0.6
    mobilities = [mobile**2 / 5e-4, (1 - mobile) ** 2 / 5e-3]
    slopes = [2 * mobile / 0.6 / 5e-4, -2 * (1 - mobile) / 0.6 / 5e-3]
    injected = 3e-3 * (np.arange(count) == wells[0])
    steady, source = held(
        drop.T @ sp.diags(rock.transmissibility * np.sum(mobilities, 0)[rock.links].mean(1)) @ drop,
        injected,
        wells[1:],
    )
    pressure = 850 * 9.81 * rock.depth + splu(
        steady.tocsc(), "MMD_AT_PLUS_A", 0, options={"SymmetricMode": True}
    ).solve(source)
    storage = rock.pores / (86400 * days)
    phases = [(1000, 5e-10, rock.water, 1), (800, 1.5e-9, 1 - rock.water, -1)]
    blocks = []
    residuals = []
    for mobility, slope, (density, compressibility, saturation, sign) in zip(mobilities, slopes, phases):
        drive = rock.transmissibility * (drop @ (pressure - density * 9.81 * rock.depth))
        upstream = sp.eye(count, format="csr")[np.where(drive > 0, first, second)]
        by_pressure = drop.T @ sp.diags(rock.transmissibility * (upstream @ mobility)) @ drop
        by_saturation = drop.T @ sp.diags(drive * (upstream @ slope)) @ upstream
        blocks.append(
            [
                by_pressure + sp.diags(storage * compressibility * saturation),
                by_saturation + sp.diags(sign * storage),
            ]
        )
        residuals.append(drop.T @ (drive * (upstream @ mobility)))
    add_oil = sp.eye(2 * count) + sp.diags(
        np.where(summed | (rock.pores == 0), 1.0, 0.0), count, (2 * count, 2 * count)
    )
    b = add_oil @ np.append(injected - residuals[0], -residuals[1])
    a, b = held(add_oil @ sp.bmat(blocks), b, np.append(wells[1:], count + wells))
    return by_node(System(a, b, fields=np.arange(2 * count) % 2), 2)


def waterflood_summed(n: int, seed: int) -> System:
    """The waterflood with other rows: water plus oil, oil."""
    return waterflood(n, seed, summed=True)
