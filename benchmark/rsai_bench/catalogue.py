"""The systems of tools/testbed: their kinds, and the folders in which they are kept."""

import json
import os
import subprocess
import sys
import tempfile
from argparse import Namespace
from dataclasses import dataclass
from pathlib import Path

from .inputs import Source
from .worker import Fatal

GENERATOR = Path(__file__).resolve().parents[2] / "tools/testbed/generate.py"
LARGER = 4  # Times the rows.

POISSON = ["poisson2d_p2", "poisson3d_p1", "poisson3d_q2"]
DIRECTED = ["anisotropic", "stretched"]
ELASTICITY = ["elasticity2d", "elasticity3d"]
SADDLE_POINTS = ["stokes", "navier_stokes_100", "navier_stokes_1000", "stabilised_flow", "darcy", "biot"]
APPLICATIONS = [*POISSON, *DIRECTED, *ELASTICITY, *SADDLE_POINTS,
                "supg", "dg_advection", "brusselator", "helmholtz", "eddy_current"]
STRUCTURES = ["bracket", "roller", "rubber", "pipe_tee", "holed_plate", "frame"]
EDGES = ["magnet", "eddy"]
CURED = [*STRUCTURES, "penalty_contact", "tied", "periodic", *EDGES, "waterflood", "waterflood_summed",
         "dg_advection"]
ENGINEERING = [*CURED, "channel", "barrier", "cracks"]
FLOATING = ["neumann", "islands", "pairs"]
SEQUENCES = ["time_step", "checkerboard", "turning", "penalty", "drift"]


def usual_folder() -> Path:
    return Path(os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache") / "ifpack2-rsai/systems"


@dataclass(frozen=True)
class System:
    family: str
    source: Source
    solver: str  # CG where A is definite.


def chosen(options: Namespace, families: list[str]) -> list[str]:
    """Those of the families that --only leaves, each as NAME or NAME:N."""
    wanted = dict.fromkeys(options.only or families)
    return [name for family in families for name in wanted if name.partition(":")[0] == family]


def generate(name: str, prefix: Path, times_rows: int) -> None:
    print(f"Generating {prefix}.mtx", file=sys.stderr)
    prefix.parent.mkdir(parents=True, exist_ok=True)
    with tempfile.TemporaryDirectory(dir=prefix.parent) as folder:
        process = subprocess.run(
            [sys.executable, "-B", str(GENERATOR), name, f"{folder}/{prefix.name}",
             "--times-rows", str(times_rows)], stdin=subprocess.DEVNULL, capture_output=True, text=True)
        if process.returncode != 0:
            cause = (process.stderr.strip() or f"status {process.returncode}").splitlines()[-1]
            raise Fatal(f"cannot generate {name}: {cause}")
        # The matrix goes last, since it marks the system as whole.
        for file in sorted(Path(folder).iterdir(), key=lambda file: file.name == f"{prefix.name}.mtx"):
            file.replace(prefix.with_name(file.name))


def system_named(options: Namespace, name: str, is_larger: bool = False) -> System:
    """Generates it, unless its folder has it."""
    folder: Path = options.folder
    if is_larger:
        folder = options.larger_folder or folder / "larger"
    prefix = folder / name.replace(":", "-")
    matrix, description = prefix.with_suffix(".mtx"), prefix.with_suffix(".json")
    if not matrix.exists():
        generate(name, prefix, LARGER if is_larger else 1)
    family = name.partition(":")[0]
    try:
        facts = json.loads(description.read_text()) if description.exists() else {}
    except ValueError as error:
        raise Fatal(f"{description}: {error}") from error
    source = Source(f"{name}, larger" if is_larger else name, matrix, block_size=facts.get("block_size", 1))
    return System(family, source, "CG" if facts.get("definite", family in FLOATING) else "BiCGStab")
