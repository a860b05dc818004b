"""What CMake does with imitated packages of the builds of Trilinos that we cannot have."""

import subprocess
from pathlib import Path

import pytest
from conftest import ROOT
from route_support import attempt, run

OLD_HEADER = "Ifpack2_SparseApproximateInverse.hpp"


def configured(folder: Path, is_shared: bool, more: str = "") -> subprocess.CompletedProcess[str]:
    (folder / "include").mkdir(exist_ok=True)
    (folder / "Ifpack2Config.cmake").write_text(
        f"set(Ifpack2_BUILD_SHARED_LIBS {is_shared})\nset(Ifpack2_INCLUDE_DIRS {folder}/include)\n{more}")
    process = attempt("cmake", "-S", ROOT, "-B", folder / "build", f"-DIfpack2_DIR={folder}",
                      "-DIfpack2RSAI_BUILD_PROGRAMS=OFF", "-DIfpack2RSAI_BUILD_TESTS=OFF")
    assert process.returncode == 0, process.stderr
    return process


@pytest.mark.parametrize("is_shared", [False, True], ids=["static", "shared"])
def test_cmake_says_when_the_hook_is_left_out_and_names_the_other_route(
        tmp_path: Path, is_shared: bool) -> None:
    said = " ".join(configured(tmp_path, is_shared).stderr.split())
    package = (tmp_path / "build/package/Ifpack2RSAIConfig.cmake").read_text()
    for text in (said, package):
        assert ("Trilinos is static" in text and "add_to_trilinos.py" in text) != is_shared
    assert ("ifpack2rsai-hook" in (tmp_path / "build/ifpack2rsai.pc").read_text()) == is_shared


@pytest.mark.parametrize("text, is_kept", [("// Trilinos' own.\n", True), ("// Ifpack2RSAI 0.2.\n", False)])
def test_installing_into_the_prefix_of_trilinos_replaces_only_a_header_of_ours(
        tmp_path: Path, text: str, is_kept: bool) -> None:
    header = tmp_path / "include" / OLD_HEADER
    header.parent.mkdir()
    header.write_text(text)
    configured(tmp_path, is_shared=True)
    run("cmake", "--install", tmp_path / "build", "--prefix", tmp_path, "--component", "headers",
        CMAKE_INSTALL_ALWAYS="1")
    assert header.with_name("Ifpack2_SPAI.hpp").is_file() and (header.read_text() == text) == is_kept


@pytest.mark.parametrize("standard", [17, 20])
def test_pkg_config_names_the_standard_that_trilinos_needs(tmp_path: Path, standard: int) -> None:
    configured(tmp_path, True, "add_library(Ifpack2::all_libs INTERFACE IMPORTED)\n"
               f"target_compile_features(Ifpack2::all_libs INTERFACE cxx_std_{standard})\n")
    variable, flags = (run("pkg-config", question, "ifpack2rsai", PKG_CONFIG_PATH=str(tmp_path / "build"))
                       for question in ("--variable=cxxstd", "--cflags"))
    assert variable.strip() == f"c++{standard}"
    # No flag may undo a newer standard of the user's, or of the compiler's own.
    for own in [], ["-std=c++20"]:
        macros = run("c++", *own, *flags.split(), "-dM", "-E", "-x", "c++", "/dev/null")
        assert int(macros.split("__cplusplus ")[1][2:4]) >= (20 if own else standard)


def test_without_trilinos_cmake_says_what_to_install(tmp_path: Path) -> None:
    process = attempt("cmake", "-S", ROOT, "-B", tmp_path, "-DCMAKE_DISABLE_FIND_PACKAGE_Ifpack2=ON")
    assert process.returncode != 0 and "apt-get install trilinos-all-dev" in process.stderr
