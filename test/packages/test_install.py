"""cmake --install, then find_package or pkg-config from a folder that the package was moved to."""

import os
import shlex
import shutil
from pathlib import Path

import pytest
from conftest import ROOT
from route_support import (assert_changes_nothing_else, assert_knows_our_names, attempt, build_project,
                           build_tutorial, copy_client, outcomes, run, tutorial_iterations)

pytestmark = pytest.mark.skipif("RSAI_CLIENT_OBJECT" not in os.environ, reason="needs CTest's settings")

WAYS_TO_LINK = ["alone", "trilinos-first", "trilinos-last", "trilinos-first-all-kept",
                "trilinos-last-all-kept", "through-a-library"]


@pytest.fixture(scope="module")
def prefix(tmp_path_factory):
    folder = tmp_path_factory.mktemp("package")
    run("cmake", "--install", Path(os.environ["RSAI_BIN_DIR"]).parent, "--prefix", folder / "installed")
    return (folder / "installed").rename(folder / "moved")


@pytest.fixture(scope="module")
def options(prefix):
    return [f"-DCMAKE_PREFIX_PATH={prefix}", f"-DPROGRAM={os.environ['RSAI_CLIENT_OBJECT']}"]


@pytest.fixture(scope="module")
def clients(options, tmp_path_factory):
    return build_project(copy_client(tmp_path_factory.mktemp("user")), options)


@pytest.fixture(scope="module")
def without(clients):
    return outcomes(clients / "without")


@pytest.mark.parametrize("way", WAYS_TO_LINK)
def test_linking_the_target_adds_our_names_and_changes_no_other(clients, without, way):
    found = outcomes(clients / way)
    assert_knows_our_names(found)
    assert_changes_nothing_else(found, without)


def test_the_client_solves_on_three_ranks(clients):
    assert_knows_our_names(outcomes(clients / "trilinos-first", ranks=3))


def test_a_client_may_find_trilinos_first(options, tmp_path):
    first = [f"-DTrilinos_DIR={os.environ['RSAI_TRILINOS_DIR']}", "-DFIND_TRILINOS_FIRST=ON"]
    clients = build_project(copy_client(tmp_path), options + first, ["trilinos-first"])
    assert_knows_our_names(outcomes(clients / "trilinos-first"))


@pytest.mark.parametrize("version, is_served", [("0.1", True), ("0.2", True), ("0.3", True), ("0.4", True),
                                                ("0.5", False), ("99", False)])
def test_a_client_may_want_this_release_or_an_earlier_one(options, tmp_path, version, is_served):
    process = attempt("cmake", "-S", copy_client(tmp_path), "-B", tmp_path / "build", *options,
                      f"-DVERSION_WANTED={version}")
    assert (process.returncode == 0) == is_served, process.stderr
    assert is_served or f'requested version "{version}"' in " ".join(process.stderr.split())


def test_the_tutorial_builds_against_the_package_and_solves(prefix, tmp_path):
    tutorial = build_tutorial(tmp_path, [f"-DCMAKE_PREFIX_PATH={prefix}"])
    one_level = tutorial_iterations(tutorial, "RSAI")
    assert abs(tutorial_iterations(tutorial, "RSAI", ranks=2) - one_level) <= 1
    assert tutorial_iterations(tutorial, ranks=2) < one_level / 2


def test_a_sequence_through_stratimikos_builds_against_the_package_with_one_target(prefix, tmp_path):
    if not Path(os.environ["RSAI_TRILINOS_DIR"]).with_name("Stratimikos").is_dir():
        pytest.skip("this Trilinos has no Stratimikos")
    source = shutil.copytree(ROOT / "example", tmp_path / "example")
    build = build_project(source, [f"-DCMAKE_PREFIX_PATH={prefix}"], ["example-stratimikos_sequence"])
    output = run(build / "example-stratimikos_sequence", source / "stratimikos_sequence.xml")
    assert output.count("levels kept") == 3 and "coordinates" in output


def test_the_package_carries_its_licence(prefix):
    assert (prefix / "share/doc/ifpack2rsai/copyright").read_text() == (ROOT / "LICENSE").read_text()


def test_programs_load_the_moved_library_by_its_version(prefix, clients):
    for program in [clients / "alone", *prefix.glob("bin/rsai-solve")]:
        line = next(line for line in run("ldd", program).splitlines() if "libifpack2rsai" in line)
        assert line.split()[0].startswith("libifpack2rsai.so.") and str(prefix) in line


@pytest.mark.skipif("-fsanitize" in os.environ.get("LDFLAGS", ""), reason="sanitizers must load first")
def test_preloading_the_library_needs_no_relinking(prefix, clients, without):
    found = outcomes(clients / "without", LD_PRELOAD=str(next(prefix.rglob("libifpack2rsai.so"))))
    assert_knows_our_names(found)
    assert_changes_nothing_else(found, without)


def pkg_config(prefix, question):
    folder = next(prefix.rglob("ifpack2rsai.pc")).parent
    return shlex.split(run("pkg-config", question, "ifpack2rsai", PKG_CONFIG_PATH=str(folder)))


def test_pkg_config_finds_all_that_our_headers_include(prefix):
    headers = [header for header in prefix.glob("include/*.hpp") if "<Thyra_" not in header.read_text()]
    assert prefix / "include/Ifpack2_RSAI.hpp" in headers
    includes = [word for header in headers for word in ("-include", header.name)]
    run(os.environ["CXX"], *pkg_config(prefix, "--cflags"), *includes,
        "-M", "-x", "c++", os.devnull)


@pytest.mark.parametrize("trilinos_first", [False, True])
def test_pkg_config_links_a_program_that_knows_our_names(prefix, without, tmp_path, trilinos_first):
    libraries = pkg_config(prefix, "--libs")
    first = [library for library in libraries if trilinos_first and "ifpack2.so" in library]
    assert bool(first) == trilinos_first
    run(os.environ["CXX"], *os.environ["LDFLAGS"].split(), "-o", tmp_path / "client",
        os.environ["RSAI_CLIENT_OBJECT"], *first, *libraries)
    found = outcomes(tmp_path / "client")
    assert_knows_our_names(found)
    assert_changes_nothing_else(found, without)
