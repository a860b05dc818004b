"""Fixtures for every folder of tests. CTest sets the RSAI_* variables."""

import functools
import json
import os
import subprocess
import sys
from pathlib import Path
from typing import Callable

import pytest

ROOT = Path(__file__).resolve().parent.parent
# So that tests can import oracle, problems and the other generators.
sys.path.append(str(ROOT / "tools/testbed"))
# And the Python package of this build, unless one is installed.
sys.path.append(str(Path(os.environ.get("RSAI_BIN_DIR", ROOT / "build/bin")).parent / "python"))

# MPI's launcher, with the options that it takes (test/CMakeLists.txt).
MPIEXEC = os.environ.get("RSAI_MPIEXEC", str(ROOT / "build/test/mpiexec"))

# Other MPIs ignore these.
MPI_ENVIRONMENT = {
    "OMPI_ALLOW_RUN_AS_ROOT": "1",
    "OMPI_ALLOW_RUN_AS_ROOT_CONFIRM": "1",
    "OMPI_MCA_mpi_yield_when_idle": "1",
    "OMP_PROC_BIND": "false",
    # These save Open MPI from probing for networks, starting a daemon, and waiting after a failure.
    "OMPI_MCA_pml": "ob1",
    "OMPI_MCA_btl": "^ofi,openib,tcp,uct,usnic",
    "OMPI_MCA_ess_singleton_isolated": "1",
    "OMPI_MCA_odls_base_sigkill_timeout": "0",
}


@pytest.fixture(scope="session")
def shared():
    """The folder with the downloaded matrices and files. Skips the test where it is absent."""
    folder = Path(os.environ.get("RSAI_SHARED_DIR", ROOT.parent / "shared"))
    if not (folder / "matrices").is_dir():
        pytest.skip(f"the shared test data is not at {folder}")
    return folder


@pytest.fixture(scope="session")
def application(tmp_path_factory: pytest.TempPathFactory) -> Callable[[str, int], Path]:
    """application(name, size) writes a system of applications.py, floating.py or sequences.py, once.

    It gives the prefix of the files, which tools/testbed/files.py describes: A is f"{prefix}.mtx".
    """
    from generate import generate

    @functools.cache
    def prefix_of(name: str, size: int) -> Path:
        prefix = tmp_path_factory.mktemp(name) / name
        generate(name, size, str(prefix))
        return prefix

    return prefix_of


@pytest.fixture(scope="session")
def programs():
    return Path(os.environ.get("RSAI_BIN_DIR", ROOT / "build" / "bin"))


@pytest.fixture(scope="session")
def run_program(programs):
    """run_program(name, *arguments, ranks=1, threads=1) gives the finished process.

    Other keywords, such as cwd or stderr, go to subprocess.run.
    """

    def run(name, *arguments, ranks=1, threads=1, **options):
        launcher = [MPIEXEC, "-n", str(ranks)] if ranks > 1 else []
        defaults = {"stdin": subprocess.DEVNULL, "stdout": subprocess.PIPE, "stderr": subprocess.PIPE,
                    "timeout": 600}
        return subprocess.run(
            [*launcher, programs / name, *map(str, arguments)], text=True, errors="replace", check=False,
            env={**MPI_ENVIRONMENT, **os.environ, "OMP_NUM_THREADS": str(threads)},
            **{**defaults, **options})

    return run


@pytest.fixture(scope="session")
def solve(run_program):
    """solve(*arguments, ranks=1, threads=1) runs rsai-solve --json and gives the parsed report.

    The test fails unless the exit status is the one that goes with "converged".
    """

    def run(*arguments, **options):
        process = run_program("rsai-solve", *arguments, "--json", **options)
        assert process.returncode in (0, 1) and process.stdout, process.stderr
        report = json.loads(process.stdout, parse_constant=lambda name: pytest.fail(f"{name} is not JSON"))
        assert process.returncode == (0 if report["converged"] else 1), process.stderr
        return report

    return run


@pytest.fixture(scope="session")
def refusal(run_program):
    """refusal(*arguments, ranks=1) gives the one message with which rsai-solve exits with 2."""

    def run(*arguments, **options):
        process = run_program("rsai-solve", *arguments, **options)
        assert (process.returncode, process.stdout) == (2, ""), process.stderr
        messages = [line for line in process.stderr.splitlines() if line.startswith("rsai-solve: ")]
        assert len(messages) == 1, process.stderr
        return messages[0]

    return run
