"""Fails each large allocation of a set-up in turn, on the last rank."""

import re

import pytest


@pytest.mark.parametrize("method, ranks", [("RSAI", 1), ("RSAI", 3), ("MLRSAI", 1), ("MLRSAI", 2)])
def test_every_rank_throws_or_the_program_ends_saying_memory(run_program, monkeypatch, method, ranks):
    if method == "MLRSAI":
        monkeypatch.setenv("RSAI_MULTILEVEL", "1")
    first, aborts, in_threads = 0, 0, 0
    while True:
        monkeypatch.setenv("RSAI_FIRST_FAILURE", str(first))
        process = run_program("rsai_library_test", "--gtest_also_run_disabled_tests",
                              "--gtest_filter=OutOfMemory.*", ranks=ranks, timeout=200)
        last = int(re.findall(r"failing (\d+)", process.stdout)[-1])
        assert "Failure" not in process.stdout
        if process.returncode == 0:
            break
        assert "out of memory" in process.stderr
        # Kokkos allocates the scratch of Tpetra's product in a parallel region, which nothing can leave.
        is_in_threads = "in its threads" in process.stderr
        assert not is_in_threads or "resize_thread_data" in process.stderr
        first, aborts, in_threads = last + 1, aborts + (not is_in_threads), in_threads + is_in_threads
    # The ranks agree after they copy A, build columns and form a coarse matrix, so some failures throw.
    assert last > 20 and in_threads <= last / 10
    assert aborts == 0 if ranks == 1 else aborts <= last - 3
