"""Fails each large allocation of a set-up in turn, on the last rank."""

import re

import pytest


@pytest.mark.parametrize("method, ranks", [("RSAI", 1), ("RSAI", 3), ("MLRSAI", 1), ("MLRSAI", 2)])
def test_every_rank_throws_or_the_program_ends_saying_memory(run_program, monkeypatch, method, ranks):
    if method == "MLRSAI":
        monkeypatch.setenv("RSAI_MULTILEVEL", "1")
    first, aborts = 0, 0
    while True:
        monkeypatch.setenv("RSAI_FIRST_FAILURE", str(first))
        process = run_program("rsai_library_test", "--gtest_also_run_disabled_tests",
                              "--gtest_filter=OutOfMemory.*", ranks=ranks, timeout=200)
        last = int(re.findall(r"failing (\d+)", process.stdout)[-1])
        assert "Failure" not in process.stdout
        if process.returncode == 0:
            break
        assert "out of memory" in process.stderr
        first, aborts = last + 1, aborts + 1
    # Only inside Tpetra's own collective calls can the ranks not agree.
    assert last > 20 and aborts <= (last / 4 if ranks > 1 else 0)
