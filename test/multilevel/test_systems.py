"""MLRSAI on each kind of system that it has a method for, and its direct last resort."""

import json
from dataclasses import replace

import numpy as np
import pytest
import scipy.io
import scipy.sparse as sp
import scipy.sparse.linalg
from files import System, save, write

RANKS = pytest.mark.parametrize("ranks", [1, 3])


def system_at(prefix):
    return scipy.io.mmread(f"{prefix}.mtx").tocsc(), scipy.io.mmread(f"{prefix}_b.mtx").ravel()


@pytest.fixture(name="has_klu2")
def fixture_has_klu2(run_program):
    return "no KLU2" not in run_program("rsai-solve", "--problem", "arrow:9", "--prec", "KLU2").stderr


@pytest.fixture(name="solved")
def fixture_solved(solve, tmp_path):
    """Solves with the system's own b, and checks x against SciPy's unless A is singular."""

    def run(prefix, *options, singular=False, **keywords):
        report = solve(f"{prefix}.mtx", "--rhs", f"{prefix}_b.mtx", "--prec", "MLRSAI", *options,
                       "--write-x", tmp_path / "x.mtx", **keywords)
        (a, b), x = system_at(prefix), scipy.io.mmread(tmp_path / "x.mtx").ravel()
        assert report["converged"] and np.linalg.norm(a @ x - b) <= 1.01e-8 * np.linalg.norm(b)
        if not singular:
            exact = scipy.sparse.linalg.spsolve(a, b)
            assert np.linalg.norm(x - exact) <= 1e-4 * np.linalg.norm(exact)
        return report

    return run


@pytest.fixture(name="solved_by_levels")
def fixture_solved_by_levels(solved):
    """Also checks that levels which shrink did it, under CG where A is definite. Gives the structure."""

    def run(prefix, *hints, iterations, **keywords):
        with open(f"{prefix}.json") as facts:
            definite = json.load(facts)["definite"]
        report = solved(prefix, *hints, "--set", "direct=off", "--solver", "CG" if definite else "BiCGStab",
                        **keywords)
        rows = [level["rows"] for level in report["levels"]]
        assert len(rows) > 1 and all(coarse < 0.7 * fine for fine, coarse in zip(rows, rows[1:]))
        assert sum(level["nnz_a"] for level in report["levels"]) <= 3 * report["nnz"]
        assert report["iterations"] <= iterations and not report["fallbacks"] and not report["notes"]
        assert report["structure"]["symmetric"] == definite
        return report["structure"]

    return run


@RANKS
@pytest.mark.parametrize("name, size, dimensions, modes", [("elasticity2d", 8, 2, 3),
                                                           ("elasticity3d", 4, 3, 6)])
def test_elasticity_takes_its_rigid_body_modes_from_coordinates(
        solved_by_levels, application, name, size, dimensions, modes, ranks):
    prefix = application(name, size)
    structure = solved_by_levels(prefix, "--coordinates", f"{prefix}_xyz.mtx", iterations=30, ranks=ranks)
    assert (structure["block_size"], structure["near_null_vectors"]) == (dimensions, modes)
    assert structure["given"] == ["block size", "coordinates"]


@RANKS
def test_elasticity_takes_a_null_space_and_has_its_block_size_found(
        solved_by_levels, application, tmp_path, ranks):
    prefix = application("elasticity2d", 8)
    x, y = scipy.io.mmread(f"{prefix}_xyz.mtx").T
    modes = [np.column_stack(mode).ravel() for mode in ((x**0, 0 * x), (0 * x, x**0), (-y, x))]
    write(tmp_path / "modes.mtx", np.column_stack(modes))
    structure = solved_by_levels(prefix, "--null-space", tmp_path / "modes.mtx", iterations=30, ranks=ranks)
    assert (structure["block_size"], structure["near_null_vectors"]) == (2, 3)
    assert structure["given"] == ["null space"] and "block size" in structure["found"]


@RANKS
def test_elasticity_bears_nodes_that_are_fixed_in_one_direction(solved_by_levels, tmp_path, ranks):
    from applications import elastic, fem, held, load, mesh
    basis = fem.Basis(mesh(fem.MeshTri, [40, 20], 1, [2, 1]), fem.ElementVector(fem.ElementTriP1()))
    places = basis.doflocs.T[::2]
    rollers = np.flatnonzero(places.ravel() == 0)
    a, b = held(elastic(basis, 0.3), load(lambda v, w: v[0] - v[1], basis), rollers)
    prefix = str(tmp_path / "plate")
    save(System(a, b, definite=True, block_size=2, coordinates=places), prefix)
    structure = solved_by_levels(prefix, "--coordinates", f"{prefix}_xyz.mtx", iterations=30, ranks=ranks)
    assert structure["near_null_vectors"] == 3


@RANKS
@pytest.mark.parametrize("name, size", [("stokes", 16), ("navier_stokes_100", 16), ("darcy", 22),
                                        ("navier_stokes_1000", 28), ("biot", 16)])
def test_a_saddle_point_has_its_last_field_for_the_constraint(
        solved_by_levels, application, has_klu2, name, size, ranks):
    prefix = application(name, size)
    fields = scipy.io.mmread(f"{prefix}_fields.mtx").ravel()
    # Without KLU2 the last level is coarser, and the fast flow then takes about 50 iterations.
    structure = solved_by_levels(prefix, "--fields", f"{prefix}_fields.mtx",
                                 iterations=45 if has_klu2 else 60, ranks=ranks)
    assert structure["constraint_rows"] == np.sum(fields == fields.max())
    assert structure["given"] == ["fields"] and structure["near_null_vectors"] == fields.max() + 1


@RANKS
def test_stokes_needs_no_hints_and_may_have_a_free_pressure_of_the_other_sign(
        solved_by_levels, tmp_path, ranks):
    from applications import ddot, div, form, grad, held, taylor_hood
    velocity, pressure = taylor_hood(16, 1)
    g = form(lambda u, q, w: div(u) * q, velocity, pressure)
    a = sp.bmat([[form(lambda u, v, w: ddot(grad(u), grad(v)), velocity), -g.T], [g, None]], "csr")
    force = np.append(np.sin(np.arange(velocity.N)), pressure.zeros())
    save(System(*held(a, force, velocity.get_dofs().all())), str(tmp_path / "flow"))
    structure = solved_by_levels(tmp_path / "flow", iterations=45, ranks=ranks, singular=True)
    assert structure["constraint_rows"] == pressure.N and not structure["given"]


@RANKS
def test_stabilised_flow_with_its_fields_interleaved_gets_levels(solved_by_levels, application, ranks):
    structure = solved_by_levels(application("stabilised_flow", 28), "--block-size", 3, iterations=45,
                                 ranks=ranks)
    assert (structure["block_size"], structure["near_null_vectors"]) == (3, 3)


@RANKS
def test_stabilised_flow_at_a_high_reynolds_number_gets_levels_before_any_rescue(solved, tmp_path, ranks):
    from applications import stabilised_flow
    save(stabilised_flow(36, 1, viscosity=5e-4), str(tmp_path / "flow"))
    report = solved(tmp_path / "flow", "--block-size", 3, "--set", "direct=off", ranks=ranks)
    assert len(report["levels"]) > 1 and report["iterations"] <= 45
    assert report["statistics"]["refinements"] == 0


@RANKS
def test_the_unknowns_of_an_upwind_cell_are_not_taken_for_a_constraint(solved, application, ranks):
    report = solved(application("dg_advection", 16), "--block-size", 3, ranks=ranks)
    assert report["structure"]["constraint_rows"] == 0


@RANKS
def test_a_plate_that_is_one_flat_cell_thick_gets_levels(solved, tmp_path, ranks):
    from applications import cantilever, fem, mesh
    cells = mesh(fem.MeshHex, [14, 14, 1], 1, [1, 1, 0.02])
    plate = cantilever(fem.Basis(cells, fem.ElementVector(fem.ElementHex1()), intorder=2))
    prefix = str(tmp_path / "plate")
    save(replace(plate, b=plate.a @ np.sin(np.arange(len(plate.b)))), prefix)
    report = solved(prefix, "--coordinates", f"{prefix}_xyz.mtx", "--solver", "CG", "--set", "direct=off",
                    ranks=ranks, singular=True)
    assert len(report["levels"]) > 2 and report["iterations"] <= 80


def test_aggregates_across_ranks_are_about_as_small_as_those_within_one(solved, application):
    prefix = application("darcy", 40)
    alone, spread = (solved(prefix, ranks=ranks)["levels"][1]["rows"] for ranks in (1, 4))
    assert spread > 0.95 * alone


@RANKS
def test_stretched_cells_leave_the_iterations_low(solved_by_levels, application, ranks):
    solved_by_levels(application("stretched", 50), iterations=30, ranks=ranks)


@RANKS
@pytest.mark.parametrize("name", ["neumann", "islands", "pairs"])
def test_floating_parts_leave_the_iterations_low(solved_by_levels, application, name, ranks):
    solved_by_levels(application(name, 40), iterations=25, ranks=ranks, singular=True)


@pytest.mark.parametrize("name", ["neumann", "islands", "pairs"])
def test_floating_parts_do_not_fail_the_trial_of_the_general_cycle(solved, application, name):
    report = solved(application(name, 40), "--set", "symmetric=off", "--set", "direct=off", singular=True)
    assert len(report["levels"]) > 1 and report["iterations"] <= 25


@pytest.fixture(name="doubtful")
def fixture_doubtful(has_klu2, tmp_path):
    """Waves with a drift: levels do not help, M is in doubt, and the factors are small."""
    if not has_klu2:
        pytest.skip("this Trilinos has no KLU2")
    line = sp.diags([-1.1, 0.9, -0.9], [-1, 0, 1], (18, 18))
    save(System(sp.kronsum(line, line), np.sin(np.arange(18.0**2))), str(tmp_path / "waves"))
    return tmp_path / "waves"


@RANKS
def test_the_last_resort_is_a_direct_solve_and_says_so(solved, doubtful, ranks):
    report = solved(doubtful, ranks=ranks)
    level, = report["levels"]
    assert level["is_direct"] and report["nnz"] < level["nnz_m"] < report["n"] ** 2 / 4
    assert report["iterations"] == 1 and "Sparse direct solver" in report["fallbacks"][-1]


@pytest.mark.usefixtures("doubtful")
def test_waves_that_are_too_short_for_the_levels_get_the_last_resort(solved, tmp_path):
    from applications import helmholtz
    save(helmholtz(120, 1, wave_number=42), str(tmp_path / "short"))
    report = solved(tmp_path / "short")
    assert report["iterations"] == 1 and "Sparse direct solver" in report["fallbacks"][-1]


@pytest.mark.parametrize("options", [
    ("--prec", "MLRSAI", "--set", "direct=off"), ("--prec", "MLRSAI", "--set", "max levels=20"),
    ("--prec", "MLRSAI", "--set", "coarse size=150"), ("--prec", "RSAI")])
def test_the_last_resort_is_forbidden_by_its_switch_and_by_shaping_the_levels(solve, doubtful, options):
    report = solve(f"{doubtful}.mtx", *options, "--max-iterations", 1)
    assert not report["converged"] and "direct" not in str(report["fallbacks"])
    assert not any(level["is_direct"] for level in report["statistics"]["levels"][:1])
