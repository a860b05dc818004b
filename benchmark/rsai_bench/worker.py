"""Runs rsai-measure as a child, so that a step that crashes or stalls costs only that step."""

import contextlib
import functools
import json
import os
import subprocess
import tempfile
import threading
from dataclasses import dataclass
from pathlib import Path
from typing import IO, Any, Optional

Json = dict[str, Any]


class Failure(Exception):
    """One step failed. The benchmark can go on."""


class Fatal(Exception):
    """The benchmark cannot go on."""


def launcher_rank() -> Optional[int]:
    """This process's rank, if mpirun or a batch system started it."""
    for name in ("OMPI_COMM_WORLD_RANK", "PMIX_RANK", "PMI_RANK"):
        if name in os.environ:
            return int(os.environ[name])
    return None


def environment() -> dict[str, str]:
    return {"OMP_NUM_THREADS": "1", "OPENBLAS_NUM_THREADS": "1", "OMPI_MCA_ess_singleton_isolated": "1",
            **os.environ}


@functools.cache
def launcher_command(mpiexec: str) -> list[str]:
    """Open MPI must be allowed more ranks than cores. MPICH refuses that option, and needs none."""
    command = [mpiexec, "--oversubscribe"]
    answer = subprocess.run([*command, "--version"], stdin=subprocess.DEVNULL, capture_output=True,
                            timeout=60, check=False)
    return command if answer.returncode == 0 else [mpiexec]


@dataclass(frozen=True)
class Launch:
    program: Path
    mpiexec: str
    ranks: int = 1
    threads: Optional[int] = None  # None follows OMP_NUM_THREADS.
    time_limit: float = 0  # For each step, in seconds; 0 is none.


class Worker:
    """One rsai-measure, which is started again after a crash or a time-out.

    The ranks of an outer mpirun cannot be started again, so there it has no time limit.
    """

    def __init__(self, launch: Launch) -> None:
        self.launch = launch
        self.memory: Json = {}  # For the caller's notes on the present process; dies with it.
        self._is_restartable = launcher_rank() is None
        self._messages = tempfile.TemporaryFile(buffering=0)
        self._process: Optional[subprocess.Popen[bytes]] = None
        self.facts = self._start()

    def __enter__(self) -> "Worker":
        return self

    def __exit__(self, kind: Optional[type], *details: object) -> None:
        if self._process and kind not in (None, Fatal, Failure, SystemExit):
            self._process.terminate()
        self._wait()
        self._messages.close()

    def ask(self, task: str, path: Optional[Path] = None, **arguments: Any) -> Json:
        if path is not None:
            arguments["path"] = list(os.fsencode(path))
        if self._process is None:
            self._start()
        assert self._process and self._process.stdin
        self._messages.seek(0)
        self._messages.truncate()
        with contextlib.suppress(BrokenPipeError):
            self._process.stdin.write(json.dumps({"task": task, **arguments}).encode() + b"\n")
            self._process.stdin.flush()
        reply = self._reply(self.launch.time_limit if self._is_restartable and path is None else 0)
        if "error" in reply:
            raise Failure(reply["error"])
        return reply

    def _start(self) -> Json:
        launch = self.launch
        threads = {"OMP_NUM_THREADS": str(launch.threads)} if launch.threads else {}
        errors: Optional[IO[bytes]] = self._messages if self._is_restartable else None
        try:
            launcher = []
            if launch.ranks > 1:
                launcher = [*launcher_command(launch.mpiexec), "-n", str(launch.ranks)]
            # MPICH reaches its launcher through an inherited descriptor.
            self._process = subprocess.Popen(
                [*launcher, str(launch.program)], stdin=subprocess.PIPE, stdout=subprocess.PIPE,
                stderr=errors, env={**environment(), **threads}, close_fds=False)
            return self._reply(0)
        except (OSError, subprocess.TimeoutExpired, Failure) as error:
            raise Fatal(f"cannot start {launch.program}: {error}") from error

    def _reply(self, time_limit: float) -> Json:
        process = self._process
        assert process and process.stdout
        terminate = process.terminate
        expired = threading.Event()

        def expire() -> None:
            expired.set()
            terminate()

        timer = threading.Timer(time_limit, expire)
        timer.daemon = True
        if time_limit > 0:
            timer.start()
        # mpirun adds lines of its own.
        line = next((line for line in process.stdout if line.startswith(b"{")), None)
        timer.cancel()
        if line is not None and not expired.is_set():
            return dict(json.loads(line))
        status = self._wait()
        if not self._is_restartable:
            raise Fatal(f"rsai-measure ended with status {status}; with --ranks instead of mpirun, "
                        "the benchmark would go on")
        raise Failure(f"over {time_limit:g} s" if expired.is_set() else self._cause_of_crash(status))

    def _cause_of_crash(self, status: int) -> str:
        self._messages.seek(0)
        lines = self._messages.read(4096).decode(errors="replace").splitlines()
        first = next((line.strip() for line in lines if line.strip("- ")), f"status {status}")
        return f"crashed: {first}"

    def _wait(self) -> int:
        process, self._process = self._process, None
        self.memory.clear()
        if process is None:
            return 0
        process.communicate(b"\n")  # An empty line ends it.
        return process.returncode
