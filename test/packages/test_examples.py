"""The programs of example/, with their XML files and variations of them."""

import functools
import os
import re
from pathlib import Path
from xml.etree import ElementTree

import numpy as np
import pytest
import scipy.sparse.linalg
from conftest import ROOT
from problems import oseen

on_1_and_3_ranks = pytest.mark.parametrize("ranks", [1, 3])
on_1_and_2_ranks = pytest.mark.parametrize("ranks", [1, 2])
XML_TYPES = {bool: "bool", int: "int", float: "double", str: "string", tuple: "Array(int)"}
STRATIMIKOS = "Preconditioner Types/Ifpack2/"
TEKO = "Stratimikos/Preconditioner Types/Teko/Inverse Factory Library/"


def write_variation(name, changes, path):
    """`changes` maps "list/list/key" to a new value, or to None to remove it."""
    tree = ElementTree.parse(ROOT / "example" / f"{name}.xml")
    for key_path, value in changes:
        *lists, key = key_path.split("/")
        parent = tree.find("/".join([".", *(f"*[@name='{name}']" for name in lists)]))
        for old in parent.findall(f"*[@name='{key}']"):
            parent.remove(old)
        if value is not None:
            kind = XML_TYPES[type(value)]
            text = "{" + ", ".join(map(str, value)) + "}" if isinstance(value, tuple) else str(value)
            ElementTree.SubElement(parent, "Parameter", name=key, type=kind,
                                   value=text.lower() if kind == "bool" else text)
    tree.write(path)


@pytest.fixture(scope="module")
def attempt(run_program, tmp_path_factory):
    @functools.cache
    def run(program, name, changes, ranks):
        if not (Path(os.environ.get("RSAI_BIN_DIR", ROOT / "build/bin")) / f"example-{program}").exists():
            assert program in ("stratimikos", "stratimikos_sequence", "muelu", "teko")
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

    def run(*arguments, bound=2e-8, **options):
        process = attempt(*arguments, **options)
        assert process.returncode == 0, process.stdout + process.stderr
        solves = re.findall(r"^(.*): (\d+) iterations, residual (\S+)$", process.stdout, re.MULTILINE)
        assert solves and all(float(residual) < bound for _, _, residual in solves), process.stdout
        return {label: int(count) for label, count, _ in solves}

    return run


@on_1_and_3_ranks
@pytest.mark.parametrize("solver", ["bicgstab", "gmres"])
@pytest.mark.parametrize("columns", [1, 3])
def test_belos_converges_sooner_with_rsai_than_with_jacobi(iterations, attempt, solver, columns, ranks):
    # Belos stops on the residual of its recurrence, from which BiCGStab's true one drifts.
    drift = {"bound": 1e-7} if solver == "bicgstab" and columns > 1 else {}
    count = iterations("solve", solver, {"Right-Hand Sides": columns}, ranks=ranks, **drift)["RSAI"]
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


@pytest.mark.parametrize("ranks", [1, 2, 3])
def test_a_sequence_through_our_stratimikos_factory_keeps_its_levels_if_the_file_says_so(iterations, ranks):
    name = "stratimikos_sequence"
    kept = iterations(name, name, ranks=ranks)
    fresh = iterations(name, name, {"Stratimikos/Preconditioner Types/MLRSAI/mlrsai: reuse": None},
                       ranks=ranks)
    assert ["levels kept" in label for label in kept] == [False, True, True, True]
    assert all("built afresh" in label and "coordinates" in label for label in fresh)
    assert all(with_reuse <= without + 3 < 30 for with_reuse, without in zip(kept.values(), fresh.values()))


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


def multilevel(iterations, ranks=1):
    """As direct(), but with MLRSAI."""
    return iterations("solve", "gmres", {"Right-Hand Sides": 1, "Prec Type": "MLRSAI"}, ranks=ranks)["MLRSAI"]


@on_1_and_3_ranks
def test_mlrsai_from_the_factory_needs_fewer_iterations_than_rsai(iterations, ranks):
    assert multilevel(iterations, ranks) < direct(iterations) / 2


def test_mlrsai_in_stratimikos_needs_only_the_name_and_does_not_take_a_default_for_a_choice(iterations):
    """Stratimikos fills in every default, and a smoother keeps to an epsilon that the user gave."""
    through = iterations("stratimikos", "stratimikos",
                         {STRATIMIKOS + "Prec Type": "MLRSAI", STRATIMIKOS + "Ifpack2 Settings": None})
    expected = iterations("solve", "gmres",
                          {"Right-Hand Sides": 1, "Prec Type": "MLRSAI", "Ifpack2 Settings": None})
    assert through["Stratimikos"] == expected["MLRSAI"]


def test_mlrsai_works_inside_schwarz(iterations):
    changes = {"Ifpack2 Settings/inner preconditioner name": "MLRSAI"}
    assert iterations("solve", "schwarz", changes)["SCHWARZ"] == multilevel(iterations)
    assert (iterations("solve", "schwarz", changes, ranks=3)["SCHWARZ"]
            < iterations("solve", "schwarz", ranks=3)["SCHWARZ"])


@pytest.mark.parametrize("levels", [1, 20])
def test_stratimikos_passes_on_a_key_of_mlrsai_and_a_switch_given_as_a_bool(iterations, levels):
    changes = {STRATIMIKOS + "Prec Type": "MLRSAI",
               STRATIMIKOS + "Ifpack2 Settings/mlrsai: max levels": levels,
               STRATIMIKOS + "Ifpack2 Settings/rsai: rescue": True}
    expected = direct(iterations) if levels == 1 else multilevel(iterations)
    assert iterations("stratimikos", "stratimikos", changes)["Stratimikos"] == expected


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


def with_cg(iterations, name, settings=None, ranks=1):
    """On the Poisson problem, straight from the factory."""
    changes = {f"Ifpack2 Settings/{key}": value for key, value in (settings or {}).items()}
    if name != "MLRSAI":
        changes["Ifpack2 Settings/mlrsai: symmetric"] = None
    return iterations("solve", "cg", {"Prec Type": name, **changes}, ranks=ranks)[name]


@on_1_and_3_ranks
def test_cg_converges_soonest_with_mlrsai_and_sooner_with_frsai_than_with_jacobi(iterations, ranks):
    cycle, factor = (with_cg(iterations, name, ranks=ranks) for name in ("MLRSAI", "FRSAI"))
    assert cycle <= 15 and 3 * cycle < factor < 0.6 * with_cg(iterations, "RELAXATION")


def test_the_file_for_cg_refuses_a_matrix_that_is_not_symmetric(attempt):
    process = attempt("solve", "cg", {"Peclet Number": 2.0})
    assert process.returncode == 2 and "symmetric" in process.stderr


@pytest.mark.parametrize("name, settings", [
    ("MLRSAI", {}), ("FRSAI", {}), ("FRSAI", {"frsai: lmax": 1}), ("FRSAI", {"epsilon": 0.3})])
def test_cg_in_stratimikos_converges_as_from_the_factory(iterations, name, settings):
    belos = "Linear Solver Types/Belos/"
    changes = {"Peclet Number": 0.0, belos + "Solver Type": "Pseudo Block CG", belos + "Solver Types": None,
               STRATIMIKOS + "Prec Type": name, STRATIMIKOS + "Ifpack2 Settings/rsai: epsilon": None,
               **{f"{STRATIMIKOS}Ifpack2 Settings/{key}": value for key, value in settings.items()}}
    if not settings:
        changes[STRATIMIKOS + "Ifpack2 Settings"] = None
    count = iterations("stratimikos", "stratimikos", changes)["Stratimikos"]
    assert count == with_cg(iterations, name, settings)
    assert (count == with_cg(iterations, name)) == (not settings)


def test_frsai_works_inside_schwarz_under_cg(iterations):
    changes = {"Peclet Number": 0.0, "Solver Type": "CG", "Ifpack2 Settings/schwarz: overlap level": 0,
               "Ifpack2 Settings/inner preconditioner name": "FRSAI"}
    whole = with_cg(iterations, "FRSAI")
    assert iterations("solve", "schwarz", changes)["SCHWARZ"] == whole
    assert iterations("solve", "schwarz", changes, ranks=3)["SCHWARZ"] < 1.5 * whole


@pytest.mark.parametrize("solver, ranks", [("CG", 1), ("GMRES", 3)])
def test_as_a_muelu_smoother_frsai_needs_fewer_iterations_than_jacobi(iterations, solver, ranks):
    """On several ranks, Debian's MueLu 13.2 stalls CG with any smoother."""
    changes = {"Peclet Number": 0.0, "Solver Type": solver, "MueLu/problem: symmetric": True,
               "Smoothers/RSAI/smoother: type": "FRSAI", "Smoothers/Gauss-Seidel": None}
    found = iterations("muelu", "muelu", changes, ranks=ranks)
    assert found["RSAI"] < found["Jacobi"]


def printed(process, label):
    return re.findall(rf"^{label}: (.*)$", process.stdout, re.MULTILINE)


def assert_has_coarse_levels(process, rows):
    levels = list(map(int, printed(process, "Rows of a level")))
    assert levels[0] == rows and len(levels) > 1 and not printed(process, "Fallback"), process.stdout
    assert all(coarse < fine / 2 for fine, coarse in zip(levels, levels[1:]))


@pytest.mark.parametrize("ranks", [1, 2, 3])
def test_the_beam_bends_as_timoshenko_says_after_few_iterations(attempt, iterations, ranks):
    assert iterations("elasticity", "elasticity", ranks=ranks)["MLRSAI"] <= 30
    process = attempt("elasticity", "elasticity", ranks=ranks)
    assert_has_coarse_levels(process, 2 * 128 * 33)
    assert printed(process, "Near-null vectors") == ["3"]
    length, shear_stiffness = 4, 5 / 6 / (2 * 1.3)
    expected = 12 * length**4 / 8 + length**2 / (2 * shear_stiffness)
    assert float(*printed(process, "Deflection of the tip")) == pytest.approx(expected, rel=0.01)


def test_the_beam_finds_its_rotation_without_its_coordinates(iterations):
    without = iterations("elasticity", "elasticity", {"Pass Coordinates": False,
                                                      "Ifpack2 Settings/mlrsai: direct": "off"})
    assert 1 < without["MLRSAI"] <= 1.5 * iterations("elasticity", "elasticity")["MLRSAI"]


@pytest.mark.parametrize("ranks", [1, 2, 3])
def test_the_eddy_currents_take_few_iterations_with_their_gradient(attempt, iterations, ranks):
    assert 1 < iterations("edges", "edges", ranks=ranks)["MLRSAI"] <= 30
    assert printed(attempt("edges", "edges", ranks=ranks), "Given") == ["coordinates", "gradient"]


@pytest.mark.parametrize("ranks", [1, 2, 3])
def test_the_driven_cavity_has_its_known_flow_after_few_iterations(attempt, iterations, ranks):
    assert iterations("stokes", "stokes", ranks=ranks)["MLRSAI"] <= 45
    process = attempt("stokes", "stokes", ranks=ranks)
    assert_has_coarse_levels(process, 3 * 64**2)
    assert printed(process, "Given") == ["fields"] and printed(process, "Constraint rows") == [str(64**2)]
    assert float(*printed(process, "Velocity at the centre")) == pytest.approx(-0.2052, rel=0.005)


def with_schur_complements(iterations, ranks):
    return iterations("schur", "schur", {"Grid Sizes": (32,)}, ranks=ranks)


@on_1_and_2_ranks
def test_a_schur_complement_from_rsai_needs_fewer_iterations_than_one_from_the_diagonal(iterations, ranks):
    found = with_schur_complements(iterations, ranks)
    assert found["32, RSAI 0.15"] < found["32, RSAI"] < found["32, Diagonal"]


@on_1_and_2_ranks
def test_simple_in_teko_converges_as_our_own_with_the_diagonal_does(iterations, ranks):
    expected = with_schur_complements(iterations, ranks)["32, Diagonal"]
    assert iterations("teko", "teko", ranks=ranks)["Teko"] == pytest.approx(expected, rel=0.05)


def test_teko_passes_our_keys_on_to_the_blocks(iterations):
    one_level = iterations("teko", "teko", {TEKO + "Cycle/Ifpack2 Settings/mlrsai: max levels": 1})
    assert one_level["Teko"] > iterations("teko", "teko")["Teko"]


@on_1_and_2_ranks
def test_the_block_examples_solve_the_oseen_problem_that_scipy_solves(attempt, ranks):
    A = oseen(32)
    velocities = 2 * 32**2
    b = np.zeros(A.shape[0])
    b[:velocities] = 1 + np.sin(np.arange(velocities))
    expected = map(np.linalg.norm, np.split(scipy.sparse.linalg.spsolve(A.tocsc(), b), [velocities]))
    norms = re.search(r"norm (\S+), and the pressure (\S+)", attempt("teko", "teko", ranks=ranks).stdout)
    assert list(map(float, norms.groups())) == pytest.approx(list(expected), rel=2e-5)
