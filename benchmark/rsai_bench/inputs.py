"""The matrices of a run: files, folders of them, and generated problems."""

import os
import re
from dataclasses import dataclass
from pathlib import Path
from typing import Optional

from .worker import Fatal, Json, Worker

MATRIX_SUFFIX = re.compile(r"(\.(mtx|mm|rb|hb|[rpi][usz]a|tar)(\.(gz|bz2|xz))?|\.tgz)$", re.IGNORECASE)


@dataclass(frozen=True)
class Source:
    name: str
    path: Optional[Path] = None  # Without one, the name is that of a generated problem.
    permute: bool = False
    symmetrize: bool = False
    block_size: Optional[int] = None  # With one, b and the hints come from the files beside the matrix.

    def companion(self, part: str) -> Optional[Path]:
        path = self.path and self.path.with_name(f"{self.path.stem}_{part}.mtx")
        return path if path and path.exists() else None

    def load(self, worker: Worker) -> Json:
        """Makes this the worker's matrix, unless it is already, and describes it."""
        if worker.memory.get("source") != self:
            worker.memory["source"] = None
            facts = worker.ask("read", self.path) if self.path else worker.ask("generate", problem=self.name)
            if self.permute:
                facts.update(worker.ask("permute"))
            if self.symmetrize:
                worker.ask("symmetrize")
            if self.block_size is not None:
                files: Json = {part: list(os.fsencode(path))
                               for part in ("b", "xyz", "null", "fields", "gradient", "modes")
                               if (path := self.companion(part))}
                worker.ask("attach", block_size=self.block_size, **files)
            worker.memory.update(source=self, facts=facts)
        return dict(worker.memory["facts"])


def files_in(path: Path) -> list[Source]:
    """The file itself, or the matrix files of a folder and its subfolders."""
    if not path.exists():
        raise Fatal(f"{path}: no such file or folder")
    files = [path]
    if path.is_dir():
        files = sorted(file for file in path.rglob("[!.]*")
                       if MATRIX_SUFFIX.search(file.name) and file.is_file())
    return [Source(MATRIX_SUFFIX.sub("", file.name), file) for file in files]


def sources_of(paths: list[Path], problems: list[str]) -> list[Source]:
    sources = []
    for path in paths:
        files = files_in(path)
        if not files:
            raise Fatal(f"{path}: the folder holds no matrix file, such as A.mtx, A.mtx.gz or A.rb")
        sources += files
    return sources + [Source(problem) for problem in problems]
