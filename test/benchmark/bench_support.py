"""What the tests of rsai-bench share. Importing this makes its modules importable."""

import json
import os
import sys
from pathlib import Path

import numpy as np
import scipy.io
import scipy.sparse as sp

sys.path.insert(0, str(Path(__file__).resolve().parents[2] / "benchmark"))

from rsai_bench.worker import Launch, Worker  # noqa: E402


def worker_of(programs, ranks=1):
    return Worker(Launch(programs / "rsai-measure", os.environ.get("RSAI_MPIEXEC", "mpiexec"), ranks))


def report_of(process):
    assert process.returncode == 0, process.stderr
    return json.loads(process.stdout)


def banded(n, seed=1):
    """Nonsymmetric in pattern and values, and diagonally dominant."""
    rng = np.random.default_rng(seed)
    offsets = [-7, -1, 1, 3]
    others = sp.diags([rng.uniform(-1, 1, n - abs(offset)) for offset in offsets], offsets)
    return (others + sp.diags(1.1 * np.ravel(abs(others).sum(axis=1)) + 0.1)).tocsr()


def write(path, matrix):
    path.parent.mkdir(parents=True, exist_ok=True)
    scipy.io.mmwrite(path, matrix, precision=17, symmetry="general")
    return path


def tables_in(markdown):
    """Each table as a list of rows, each row a dictionary by heading."""
    tables = []
    for paragraph in markdown.split("\n\n"):
        if paragraph.startswith("|"):
            headings, _, *rows = [[cell.strip() for cell in line[2:-2].split(" | ")]
                                  for line in paragraph.splitlines()]
            tables.append([dict(zip(headings, row, strict=True)) for row in rows])
    return tables
