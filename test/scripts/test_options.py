"""What scripts/test refuses before it installs or builds anything."""

import subprocess

import pytest
from conftest import ROOT


@pytest.mark.parametrize("command, cause", [
    (["test", "--unstable", "--sanitize"], "no other kind of build"),
    (["test", "--cuda", "--unstable"], "no other kind of build"),
    (["test", "--cuda", "-R", "library"], "takes no other option"),
    (["lib/unstable", "system", "mirror", "checkout"], "namespaces of its own"),
])
def test_a_call_that_makes_no_sense_is_refused_with_its_cause(tmp_path, command, cause):
    process = subprocess.run([ROOT / "scripts" / command[0], *command[1:]], cwd=tmp_path, text=True,
                             capture_output=True, timeout=60, check=False)
    assert process.returncode == 2 and cause in process.stderr
    assert not list(tmp_path.iterdir())
