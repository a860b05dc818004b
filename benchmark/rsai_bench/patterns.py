"""The paper's figure: M's pattern beside that of as many of the largest entries of the inverse."""

import base64
import struct
import tempfile
import zlib
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from .worker import Failure, Json, Worker

Mask = NDArray[np.bool_]

WHITE, SHARED, OWN = "ffffff", "1f3b73", "e66100"
MARGIN, TITLE = 20, 50


def fetch(worker: Worker, name: str) -> NDArray[np.float64]:
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "matrix.mtx"
        worker.ask(f"write {name}", path)
        lines = np.loadtxt(path, comments="%")
    rows, columns = lines[:, :2].astype(int).T
    matrix = np.zeros((rows[0], columns[0]))
    matrix[rows[1:] - 1, columns[1:] - 1] = lines[1:, 2]
    return matrix


def largest(matrix: NDArray[np.float64], count: int) -> Mask:
    mask = np.zeros(matrix.size, dtype=bool)
    mask[np.argsort(-np.abs(matrix), axis=None, kind="stable")[:count]] = True
    return mask.reshape(matrix.shape)


def png(pattern: Mask, other: Mask) -> bytes:
    """A pixel for each entry, which is far smaller than a shape for each."""
    def chunk(kind: bytes, data: bytes) -> bytes:
        return struct.pack(">I", len(data)) + kind + data + struct.pack(">I", zlib.crc32(kind + data))

    colours = np.where(pattern, np.where(other, 1, 2), 0).astype(np.uint8)
    scanlines = b"".join(b"\0" + row.tobytes() for row in colours)
    header = struct.pack(">IIBBBBB", *colours.shape, 8, 3, 0, 0, 0)  # 8-bit indices into a palette.
    return b"".join([b"\x89PNG\r\n\x1a\n", chunk(b"IHDR", header),
                     chunk(b"PLTE", bytes.fromhex(WHITE + SHARED + OWN)),
                     chunk(b"IDAT", zlib.compress(scanlines, 9)), chunk(b"IEND", b"")])


def panel(left: int, title: str, pattern: Mask, other: Mask) -> str:
    box = f'x="{left}" y="{TITLE}" width="{len(pattern)}" height="{len(pattern)}"'
    return (f'<text x="{left + len(pattern) // 2}" y="{TITLE - 15}">{title}</text>\n'
            f'<image {box} href="data:image/png;base64,{base64.b64encode(png(pattern, other)).decode()}"/>\n'
            f'<rect {box} fill="none" stroke="gray"/>\n')


def draw(worker: Worker, path: Path) -> Json:
    """Writes the figure for the worker's A and M as SVG, and says what the patterns have in common."""
    ours = fetch(worker, "M") != 0
    entries = int(ours.sum())
    try:
        best = largest(np.linalg.inv(fetch(worker, "A")), entries)
    except np.linalg.LinAlgError as error:
        raise Failure("the matrix is singular") from error
    common = int((ours & best).sum())

    n = len(ours)
    width, height = 2 * n + 3 * MARGIN, n + 2 * TITLE + MARGIN
    path.write_text(
        f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {width} {height}" font-family="sans-serif" '
        f'font-size="30" text-anchor="middle">\n<rect width="{width}" height="{height}" fill="white"/>\n'
        + panel(MARGIN, f"The {entries:,} entries of M", ours, best)
        + panel(n + 2 * MARGIN, f"The {entries:,} largest entries of A⁻¹", best, ours)
        + f'<text x="{width // 2}" y="{height - MARGIN}">Blue: in both ({common / entries:.1%}). '
        'Orange: in this one only.</text>\n</svg>\n', encoding="utf-8")
    return {"entries": entries, "common": common, "share": common / entries}
