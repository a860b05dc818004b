#!/usr/bin/python3
"""Writes a system or a pair of one of the generators in this folder, or laplace with a random b.

files.py lays it out. A pair is the system of its second matrix, with the first in PREFIX_earlier.mtx.
"""
import argparse
from typing import Optional

import numpy as np

import awkward
import floating
import problems
import sequences
from files import System, save, write


def generate(name: str, size: Optional[int], prefix: str, times_rows: float = 1, seed: int = 1) -> None:
    def side(usual: int, dimensions: int = 2) -> int:
        return int(round((size or usual) * times_rows ** (1 / dimensions)))

    if name in sequences.PAIRS:
        first, second = sequences.PAIRS[name](side(sequences.MEDIUM))
        write(prefix + "_earlier.mtx", first)
        save(System(second, np.random.default_rng(seed).normal(size=second.shape[0]), definite=True), prefix)
    elif name == "laplace":
        a = problems.laplace(side(32, 3))
        save(System(a, np.random.default_rng(seed).normal(size=a.shape[0]), definite=True), prefix)
    elif name in floating.PROBLEMS:
        a = floating.PROBLEMS[name](side(floating.MEDIUM[name]))
        save(System(a, floating.consistent(a, seed), definite=True), prefix)
    elif name in awkward.PROBLEMS:
        save(awkward.PROBLEMS[name](size or awkward.MEDIUM[name], seed), prefix)
    else:
        import applications  # Only these need scikit-fem.
        import engineering
        sizes = {**applications.MEDIUM, **engineering.MEDIUM}
        families = {family.__name__: family for family in sizes}
        if name not in families:
            names = ", ".join([*families, "laplace", *floating.PROBLEMS, *awkward.PROBLEMS, *sequences.PAIRS])
            raise SystemExit(f"there is no system {name}, only {names}")
        family = families[name]
        is_solid = family in applications.SOLID or family in set(engineering.MEDIUM) - engineering.FLAT
        save(family(side(sizes[family], 3 if is_solid else 2), seed), prefix)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("system", metavar="NAME[:N]", help="N is the number of cells along a side")
    parser.add_argument("prefix", metavar="PREFIX")
    parser.add_argument("--times-rows", type=float, default=1, help="raise N for this many times the rows")
    parser.add_argument("--seed", type=int, default=1, help="moves the mesh's points, or changes a random b")
    options = parser.parse_args()
    name, _, size = options.system.partition(":")
    generate(name, int(size) if size else None, options.prefix, options.times_rows, options.seed)


if __name__ == "__main__":
    main()
