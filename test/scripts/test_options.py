"""What scripts/test decides before it installs or builds anything."""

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


@pytest.mark.parametrize("source, mirror", [
    ("http://mirror.invalid/debian/", "http://mirror.invalid/debian/"),
    ("mirror+file:{folder}/list/", "https://listed.invalid/debian"),
    ("cdrom:[Debian]/", ""),
])
def test_the_mirror_is_the_one_that_apt_uses(tmp_path, source, mirror):
    (tmp_path / "list").write_text("# A comment.\nhttps://listed.invalid/debian\tpriority:1\n")
    script = f'source "$0"; apt-get() {{ echo "{source.format(folder=tmp_path)}"; }}; debian_mirror'
    process = subprocess.run(["bash", "-euc", script, ROOT / "scripts/lib/common.sh"], text=True,
                             capture_output=True, timeout=60, check=False)
    assert process.stdout.strip() == mirror
    assert ("no Debian mirror" in process.stderr) == (not mirror)
