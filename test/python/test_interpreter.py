"""Threads, MPI and the end of the interpreter. Each script has a process of its own."""

import os
import re
import subprocess
import sys

import pytest
from conftest import MPI_ENVIRONMENT, MPIEXEC

START = """
import sys
import numpy as np
from python_support import grid
def use(side=20):
    import ifpack2rsai
    M = ifpack2rsai.MLRSAI(grid(side))
    x = np.ones(side**2)
    assert np.linalg.norm(M @ (grid(side) @ x) - x) < np.linalg.norm(x)
    return M
"""


def run(script, ranks=1):
    launcher = [MPIEXEC, "-n", str(ranks)] if ranks > 1 else []
    process = subprocess.run([*launcher, sys.executable, "-c", START + script], text=True,
                             capture_output=True, stdin=subprocess.DEVNULL, timeout=300, check=False,
                             env={**MPI_ENVIRONMENT, **os.environ, "PYTHONPATH": os.pathsep.join(sys.path)})
    if "works only on the thread" in process.stderr:
        pytest.skip("this Kokkos has OpenMP, and works on one thread alone")
    # Kokkos warns where ranks outnumber the cores.
    errors = re.sub(r"Kokkos::OpenMP::initialize WARNING.*\n( .*\n)*", "", process.stderr)
    assert (process.returncode, process.stdout, errors) == (0, "", "")


@pytest.mark.parametrize("script", [
    "import ifpack2rsai",
    "M = use()",
    "M = use(); M.cycle = M; sys.kept = M",
    "import ctypes; ctypes.pythonapi.Py_IncRef(ctypes.py_object(use()))",
    "import atexit; atexit.register(lambda: M @ np.ones(400)); M = use()",
    "import atexit, ifpack2rsai; atexit.register(use)",
    "M = use(); sys.exit(0)"])
def test_the_interpreter_ends_in_silence(script):
    run(script)


@pytest.mark.parametrize("ranks", [1, 2, 3])
@pytest.mark.parametrize("script", [
    "from mpi4py import MPI; M = use(); assert MPI.COMM_WORLD.allreduce(1) == MPI.COMM_WORLD.size",
    "M = use(); from mpi4py import MPI; MPI.COMM_WORLD.rank or use(); MPI.COMM_WORLD.barrier()",
    "from mpi4py import MPI; M = use(); MPI.Finalize(); M @ np.ones(400); use()"])
def test_it_works_before_during_and_after_mpi4py(script, ranks):
    pytest.importorskip("mpi4py")
    run(script, ranks)


def test_threads_may_share_an_operator_and_make_their_own():
    run("""
from concurrent.futures import ThreadPoolExecutor
M, x = use(40), np.arange(1600.0)
expected = M @ x
with ThreadPoolExecutor(4) as pool:
    assert all(pool.map(lambda _: use() and all(np.array_equal(M @ x, expected) for _ in range(20)),
                        range(12)))
""")


def test_other_threads_run_during_a_set_up():
    # With this interval, no thread is made to give up the GIL.
    run("""
import threading, time, ifpack2rsai
A, seen = grid(200), set()
sys.setswitchinterval(1000)
def look():
    while True:
        time.sleep(0.001)
        seen.add(sys._current_frames()[threading.main_thread().ident].f_code.co_name)
threading.Thread(target=look, daemon=True).start()
ifpack2rsai.MLRSAI(A)
assert "_compute" in seen
""")


def test_the_interpreter_may_end_while_a_daemon_thread_computes():
    run("""
import threading, time
is_at_work = threading.Event()
def work():
    M, x = use(200), np.ones((40000, 8))
    is_at_work.set()
    while True:
        M @ x
threading.Thread(target=work, daemon=True).start()
is_at_work.wait()
time.sleep(0.05)
""")
