"""pip install, from a git URL into a fresh virtual environment with the newest NumPy and SciPy."""

import re
import shutil
import subprocess
import sys

import pytest
from conftest import ROOT


def attempt(*command, **options):
    return subprocess.run([str(word) for word in command], text=True, timeout=1700, check=False,
                          stdin=subprocess.DEVNULL, stdout=subprocess.PIPE, stderr=subprocess.STDOUT,
                          **options)


def run(*command, **options):
    process = attempt(*command, **options)
    assert process.returncode == 0, process.stdout[-5000:]
    return process.stdout


@pytest.fixture(scope="module")
def fresh(tmp_path_factory):
    """The interpreter of an environment that lacks only our package."""
    folder = tmp_path_factory.mktemp("environment")
    run(sys.executable, "-m", "venv", folder)
    if attempt(folder / "bin/pip", "install", "--retries", 1, "scikit-fem", "pytest").returncode != 0:
        pytest.skip("PyPI cannot be reached")
    return folder / "bin/python"


@pytest.fixture(scope="module")
def installed(fresh, tmp_path_factory):
    source = shutil.copytree(ROOT, tmp_path_factory.mktemp("user") / "source",
                             ignore=shutil.ignore_patterns(".git", "build", "build-*"))
    for command in (["init"], ["add", "."], ["commit", "-m", "A copy"]):
        run("git", "-c", "user.name=Test", "-c", "user.email=test@example.org", *command, cwd=source)
    run(fresh, "-m", "pip", "install", f"git+{source.as_uri()}")
    shutil.rmtree(source)
    return fresh


def test_without_trilinos_pip_says_what_to_install(fresh):
    process = attempt(fresh, "-m", "pip", "install", ROOT, "--config-settings",
                      "cmake.define.CMAKE_DISABLE_FIND_PACKAGE_Ifpack2=ON")
    assert process.returncode != 0 and "apt-get install trilinos-all-dev" in process.stdout


def test_it_solves_elasticity_from_scikit_fem_under_cg_outside_the_checkout(installed, tmp_path):
    output = run(installed, "-I", shutil.copy(ROOT / "example/elasticity.py", tmp_path), cwd=tmp_path)
    (count, residual), = re.findall(r"^(\d+) iterations, residual (\S+)$", output, re.MULTILINE)
    assert int(count) < 20 and float(residual) < 2e-5
    # Beam theory gives 1.5 L⁴ / (E h²) for bending, and shear adds a twentieth.
    assert float(output.split()[-1]) == pytest.approx(1.5 * 4**4 / 1e3, rel=0.05)


def test_the_package_has_its_types_and_no_file_of_the_cpp_package(installed):
    files = run(installed, "-m", "pip", "show", "--files", "ifpack2rsai").split("Files:")[1].split()
    assert {"ifpack2rsai/py.typed", "ifpack2rsai/_core.pyi"} <= set(files)
    assert all(file.startswith(("ifpack2rsai/", "ifpack2rsai-")) for file in files)


def test_the_tests_of_the_operators_pass_there_too(installed):
    run(installed, "-m", "pytest", "-q", "-p", "no:cacheprovider", ROOT / "test/python/test_operators.py",
        ROOT / "test/python/test_bad_input.py")
