"""scripts/test --trilinos, run from a copy of the scripts on imitations of Trilinos and of the tools."""

import json
import os
import shutil
import subprocess
import sys

import pytest
from conftest import ROOT

RECORDER = """#!{python} -S
import json, os, sys
with open({log!r}, "a") as log:
    print(json.dumps([os.path.basename(sys.argv[0]), os.environ.get("OMPI_CXX"), *sys.argv[1:]]), file=log)
"""

CONFIG = """# As Trilinos writes it.
set(Ifpack2_CXX_COMPILER "{mpi}/mpicxx")
set(Ifpack2_C_COMPILER "{mpi}/mpicc")
set(Ifpack2_CXX_FLAGS {flags})
set(Ifpack2_MPI_EXEC "{mpi}/mpirun")
set(Ifpack2_MPI_EXEC_NUMPROCS_FLAG "-np")
"""


def write(path, text):
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text(text)
    path.chmod(0o755)
    return path


class Machine:
    def __init__(self, folder):
        self.folder = folder.resolve()
        self.build = self.folder / "checkout/build-installed"
        self.mpi = self.folder / "an mpi"
        self.log = self.folder / "calls"
        shutil.copytree(ROOT / "scripts", self.folder / "checkout/scripts")
        for tool in "cmake", "ctest":
            write(self.folder / "tools" / tool, RECORDER.format(python=sys.executable, log=str(self.log)))
        write(self.folder / "tools/dpkg-query", "#!/bin/sh\nprintf installed\n")
        for tool in "mpicxx", "mpicc", "mpirun":
            write(self.mpi / tool, "#!/bin/sh\necho g++\n")
        # So that nothing is fetched.
        script = (ROOT / "scripts/lib/common.sh").read_text()
        for package, variable in ("scikit_fem", " fem="), ("nanobind", " nanobind="):
            version = script.split(variable)[1].split()[0]
            (self.folder / f"cache/ifpack2-rsai/python/{package}-{version}.dist-info").mkdir(parents=True)

    def install(self, prefix, lib="lib", flags="[[-fopenmp -O2]]"):
        return write(self.folder / prefix / lib / "cmake/Ifpack2/Ifpack2Config.cmake",
                     CONFIG.format(mpi=self.mpi, flags=flags))

    def run(self, *arguments, **variables):
        self.log.write_text("")
        environment = {"PATH": f"{self.folder}/tools:{os.environ['PATH']}",
                       "XDG_CACHE_HOME": str(self.folder / "cache"), **variables}
        return subprocess.run([self.folder / "checkout/scripts/test", *arguments], cwd=self.folder,
                              env=environment, text=True, capture_output=True, timeout=60, check=False)

    def calls(self, *arguments, **variables):
        """Configuring, building and testing: each the tool, OMPI_CXX, and the arguments."""
        process = self.run(*arguments, **variables)
        assert process.returncode == 0, process.stderr
        return [json.loads(line) for line in self.log.read_text().splitlines()]


@pytest.fixture
def machine(tmp_path):
    return Machine(tmp_path)


@pytest.mark.parametrize("lib", ["lib", "lib64", "lib/x86_64-linux-gnu"])
def test_trilinos_is_found_in_each_layout_and_tested_in_a_folder_of_its_own(machine, lib):
    config = machine.install("my trilinos", lib)
    configure, build, test = machine.calls("-R", "library", "--trilinos", "my trilinos")
    assert f"-DIfpack2_DIR={config.parent}" in configure
    assert all(str(machine.build) in call for call in (configure, build, test))
    assert test[0] == "ctest" and test[-2:] == ["-R", "library"] and "my trilinos" not in test


@pytest.mark.parametrize("flags", ["[[-fopenmp -O2]]", '"-fopenmp -O2"'])
def test_the_compilers_the_flags_and_the_launcher_are_those_of_trilinos(machine, flags):
    machine.install("t", flags=flags)
    configure = machine.calls("--trilinos=t", "--strict", CXX="/bin/sh", CXXFLAGS="-g")[0]
    assert {f"-DCMAKE_CXX_COMPILER={machine.mpi}/mpicxx", f"-DCMAKE_C_COMPILER={machine.mpi}/mpicc",
            "-DCMAKE_CXX_FLAGS=-fopenmp -O2 -g", f"-DMPIEXEC_EXECUTABLE={machine.mpi}/mpirun",
            "-DHYPRE_LIBRARY=OFF", "-DIfpack2RSAI_WARNINGS_AS_ERRORS=1"} <= set(configure)


def test_where_its_compiler_is_gone_the_user_must_name_one(machine):
    machine.install("t")
    shutil.rmtree(machine.mpi)
    refusal = machine.run("--trilinos", "t")
    assert refusal.returncode == 2 and "mpicxx', which is not here; set CXX" in refusal.stderr
    compiler, launcher = (write(machine.folder / "other" / name, "") for name in ("mpicxx", "mpiexec"))
    configure = machine.calls("--trilinos", "t", CXX=str(compiler))[0]
    assert {f"-DCMAKE_CXX_COMPILER={compiler}", f"-DMPIEXEC_EXECUTABLE={launcher}"} <= set(configure)


@pytest.mark.parametrize("switch, variables, expected", [
    ("#define KOKKOS_ENABLE_CUDA", {}, "{wrapper}"),
    ("#define KOKKOS_ENABLE_CUDA", {"OMPI_CXX": "mine"}, "mine"),
    ("/* #undef KOKKOS_ENABLE_CUDA */", {}, None)])
def test_mpi_is_told_to_call_nvcc_only_for_cuda_unless_the_user_chose(machine, switch, variables, expected):
    machine.install("t")
    wrapper = write(machine.folder / "t/bin/nvcc_wrapper", "")
    write(machine.folder / "t/include/kokkos/KokkosCore_config.h", switch + "\n")
    compilers = {call[1] for call in machine.calls("--trilinos", "t", **variables)}
    assert compilers == {expected and expected.format(wrapper=wrapper)}


def test_the_cache_is_kept_until_trilinos_is_another_or_was_installed_again(machine):
    def keeps_cache(prefix):
        cache = write(machine.build / "CMakeCache.txt", "")
        machine.calls("--trilinos", prefix)
        return cache.exists()

    machine.install("first")
    second = machine.install("second")
    machine.calls("--trilinos", "first")
    assert keeps_cache("./first/")
    assert not keeps_cache("second")
    assert keeps_cache("second")
    write(second, second.read_text() + 'set(Ifpack2_TPL_LIST "CUDA")\n')
    assert not keeps_cache("second")


@pytest.mark.parametrize("arguments, cause", [
    (["--trilinos", "absent"], "no Trilinos in absent, which is not a folder"),
    (["--trilinos", "tools"], "no Trilinos in tools: no cmake/Ifpack2/Ifpack2Config.cmake"),
    (["--trilinos", "partial"], "has no Ifpack2"),
    (["--trilinos"], "takes the folder"),
    (["--trilinos", "--strict"], "takes the folder"),
    (["--trilinos", "t", "--openmp"], "no other kind of build"),
    (["--cuda", "--trilinos", "t"], "no other kind of build")])
def test_a_wrong_prefix_or_option_is_refused_before_anything_is_built(machine, arguments, cause):
    machine.install("t")
    write(machine.folder / "partial/lib/cmake/Trilinos/TrilinosConfig.cmake", "")
    process = machine.run(*arguments)
    assert process.returncode == 2 and cause in process.stderr
    assert not machine.log.read_text() and not machine.build.exists()
