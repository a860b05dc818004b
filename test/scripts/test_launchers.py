"""What we ask of MPI's launcher, on imitations of each kind."""

import subprocess
import sys

import pytest
from conftest import ROOT

sys.path.insert(0, str(ROOT / "benchmark"))
from rsai_bench.worker import Launch, Worker  # noqa: E402

OPTIONS = {
    "open-mpi-4": ["-q", "--oversubscribe", "--bind-to", "none"],
    "open-mpi-6": ["--oversubscribe", "--bind-to", "none"],
    "mpich": ["--bind-to", "none"],
    "plain": [],
}

LAUNCHER = """#!{python}
import json, sys
words = sys.argv[1:]
options = words[:words.index("-n")] if "-n" in words else words
if not set(options) <= {{*{known}, "--version"}}:
    sys.exit("unknown option")
print(json.dumps({{"options": options}}))
"""


@pytest.fixture(params=OPTIONS)
def launcher(request, tmp_path):
    """Its path, and the options that it takes."""
    path = tmp_path / "a launcher"
    path.write_text(LAUNCHER.format(python=sys.executable, known=OPTIONS[request.param]))
    path.chmod(0o755)
    return path, OPTIONS[request.param]


def test_the_scripts_give_a_launcher_all_the_options_that_it_takes_and_no_other(launcher):
    path, known = launcher
    assert subprocess.check_output([ROOT / "scripts/lib/mpi-options", path], text=True).split() == known


def test_the_benchmark_asks_for_more_ranks_than_cores_only_where_that_is_an_option(launcher):
    path, known = launcher
    with Worker(Launch(ROOT / "unused", str(path), ranks=2)) as worker:
        assert worker.facts["options"] == [option for option in known if option == "--oversubscribe"]
