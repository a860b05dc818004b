"""The programs of example/, with their XML files and variations of them."""

import functools
import os
import re
from pathlib import Path
from xml.etree import ElementTree

import pytest
from conftest import ROOT

on_1_and_3_ranks = pytest.mark.parametrize("ranks", [1, 3])
STRATIMIKOS = "Preconditioner Types/Ifpack2/"


def write_variation(name, changes, path):
    """`changes` maps "list/list/key" to a new value, or to None to remove it."""
    tree = ElementTree.parse(ROOT / "example" / f"{name}.xml")
    for key_path, value in changes:
        *lists, key = key_path.split("/")
        parent = tree.find("/".join([".", *(f"*[@name='{name}']" for name in lists)]))
        for old in parent.findall(f"*[@name='{key}']"):
            parent.remove(old)
        if value is not None:
            kind = {int: "int", float: "double", str: "string"}[type(value)]
            ElementTree.SubElement(parent, "Parameter", name=key, type=kind, value=str(value))
    tree.write(path)


@pytest.fixture(scope="module")
def attempt(run_program, tmp_path_factory):
    @functools.cache
    def run(program, name, changes, ranks):
        if not (Path(os.environ.get("RSAI_BIN_DIR", ROOT / "build/bin")) / f"example-{program}").exists():
            assert program in ("stratimikos", "muelu")
            pytest.skip(f"this Trilinos has no {program}")
        path = tmp_path_factory.mktemp("xml") / "list.xml"
        write_variation(name, changes, path)
        return run_program(f"example-{program}", path, ranks=ranks, timeout=120)

    def run_once(program, name, changes=None, ranks=1):
        return run(program, name, tuple((changes or {}).items()), ranks)

    return run_once


@pytest.fixture(scope="module")
def iterations(attempt):
    """The iterations of each solve, by its label. Every one must have a small true residual."""

    def run(*arguments, **options):
        process = attempt(*arguments, **options)
        assert process.returncode == 0, process.stdout + process.stderr
        solves = re.findall(r"^(.*): (\d+) iterations, residual (\S+)$", process.stdout, re.MULTILINE)
        assert solves and all(float(residual) < 2e-8 for _, _, residual in solves), process.stdout
        return {label: int(count) for label, count, _ in solves}

    return run


@on_1_and_3_ranks
@pytest.mark.parametrize("solver", ["bicgstab", "gmres"])
@pytest.mark.parametrize("columns", [1, 3])
def test_belos_converges_sooner_with_rsai_than_with_jacobi(iterations, attempt, solver, columns, ranks):
    count = iterations("solve", solver, {"Right-Hand Sides": columns}, ranks=ranks)["RSAI"]
    jacobi = attempt("solve", solver, {"Right-Hand Sides": 1, "Prec Type": "RELAXATION",
                                       "Ifpack2 Settings": None, "Belos Settings/Maximum Iterations": count})
    assert jacobi.returncode == 1, jacobi.stderr


def direct(iterations):
    """GMRES with epsilon 0.2, straight from the factory."""
    return iterations("solve", "gmres", {"Right-Hand Sides": 1})["RSAI"]


@pytest.mark.parametrize("overlap", [0, 1])
def test_schwarz_on_one_rank_is_rsai_itself(iterations, overlap):
    schwarz = iterations("solve", "schwarz", {"Ifpack2 Settings/schwarz: overlap level": overlap})
    assert schwarz["SCHWARZ"] == direct(iterations)


def test_schwarz_on_three_ranks_converges_and_gains_from_overlap(iterations):
    apart, overlapping = (iterations("solve", "schwarz", {"Ifpack2 Settings/schwarz: overlap level": overlap},
                                     ranks=3)["SCHWARZ"] for overlap in (0, 1))
    assert overlapping < apart < 1.5 * direct(iterations)


@on_1_and_3_ranks
def test_later_steps_of_a_sequence_keep_the_pattern_and_still_precondition(iterations, ranks):
    steps = [(*map(int, re.findall(r"\d+", label)), count)
             for label, count in iterations("sequence", "sequence", ranks=ranks).items()]
    (_, first_entries, first_loops, first_count), *later = steps
    assert first_loops > 0 and len(later) == 3
    for _, entries, loops, count in later:
        assert (entries, loops) == (first_entries, 0) and count < 1.3 * first_count


@on_1_and_3_ranks
def test_stratimikos_solves_as_the_factory_does(iterations, ranks):
    count = iterations("stratimikos", "stratimikos", ranks=ranks)["Stratimikos"]
    assert count == iterations("solve", "gmres", {"Right-Hand Sides": 1}, ranks=ranks)["RSAI"]


@pytest.mark.parametrize("settings", [
    {"rsai: epsilon": "0.2", "rsai: c": 3.0, "rsai: lmax": "10", "rsai: drop tolerance": 1},
    {"rsai: epsilon": None, "epsilon": 0.2, "c": 3, "lmax": 10.0, "drop rule": "Adaptive"},
    {"fact: ilut level-of-fill": 2.0},
], ids=["any-number-type", "bare-keys", "ilut-keys-left-in"])
def test_stratimikos_passes_our_keys_on(iterations, settings):
    changes = {f"{STRATIMIKOS}Ifpack2 Settings/{key}": value for key, value in settings.items()}
    explicit = {f"Ifpack2 Settings/{key}": value for key, value in settings.items()}
    expected = iterations("solve", "gmres", {"Right-Hand Sides": 1, **explicit})["RSAI"]
    assert iterations("stratimikos", "stratimikos", changes)["Stratimikos"] == expected


@pytest.mark.parametrize("name", ["RSAI", "SPAI", "PSAI", "ILUT"])
def test_stratimikos_needs_only_the_name(iterations, name):
    """Stratimikos then passes on every valid key, with its default."""
    through = iterations("stratimikos", "stratimikos",
                         {STRATIMIKOS + "Prec Type": name, STRATIMIKOS + "Ifpack2 Settings": None})
    expected = iterations("solve", "gmres",
                          {"Right-Hand Sides": 1, "Prec Type": name, "Ifpack2 Settings": None})
    assert through["Stratimikos"] == expected[name]


@pytest.mark.parametrize("key, value",
                         [("rsai: epsilom", 0.2), ("rsai: epsilon", -1.0), ("fact: nonsense", 1)])
def test_stratimikos_still_refuses_a_bad_key_or_value(attempt, key, value):
    process = attempt("stratimikos", "stratimikos", {f"{STRATIMIKOS}Ifpack2 Settings/{key}": value})
    assert process.returncode == 2 and key in process.stderr


@on_1_and_3_ranks
def test_as_a_muelu_smoother_rsai_needs_fewer_iterations_than_jacobi(iterations, ranks):
    found = iterations("muelu", "muelu", ranks=ranks)
    assert found.keys() == {"RSAI", "Jacobi", "Gauss-Seidel"} and found["RSAI"] < found["Jacobi"]


@on_1_and_3_ranks
def test_plain_cycles_converge_though_post_smoothing_starts_from_a_nonzero_guess(iterations, ranks):
    """A smoother that threw the guess away would undo the coarse correction."""
    changes = {"Solver Type": "FIXED POINT", "Smoothers/Jacobi": None, "Smoothers/Gauss-Seidel": None}
    assert iterations("muelu", "muelu", changes, ranks=ranks)["RSAI"] < 80
