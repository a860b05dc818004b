"""Inputs over which MLRSAI could take far too long. Work is counted, never timed."""

import numpy as np
import pytest
import scipy.io
import scipy.sparse as sp
from awkward import grid, with_b
from files import System, save

RANKS = pytest.mark.parametrize("ranks", [1, 3])
NO_LU = ("--set", "direct=off")


@pytest.fixture(name="with_klu2")
def fixture_with_klu2(run_program):
    if "no KLU2" in run_program("rsai-solve", "--problem", "arrow:9", "--prec", "KLU2").stderr:
        pytest.skip("this Trilinos has no KLU2")


@pytest.fixture(name="mlrsai")
def fixture_mlrsai(solve):
    def run(prefix, *options, **keywords):
        return solve(f"{prefix}.mtx", "--rhs", f"{prefix}_b.mtx", "--prec", "MLRSAI", *options, **keywords)

    return run


def spent(report):
    return report["statistics"]["budget"]["spent"]


@RANKS
@pytest.mark.usefixtures("with_klu2")
@pytest.mark.parametrize("name, size", [("dense", 400), ("waves3d", 14), ("random_sparse", 1200)])
def test_what_only_a_sparse_lu_solves_takes_a_few_times_its_work(mlrsai, application, name, size, ranks):
    prefix = application(name, size)
    chosen, named = mlrsai(prefix, ranks=ranks), mlrsai(prefix, "--set", "method=direct", ranks=ranks)
    assert chosen["converged"] and chosen["structure"]["method"] == "direct"
    assert 0 < spent(chosen) <= 5 * spent(named)


@pytest.mark.usefixtures("with_klu2")
@pytest.mark.parametrize("seed", [1, 2])
def test_a_definite_matrix_that_defeats_the_levels_gets_a_sparse_lu(mlrsai, tmp_path, seed):
    # A penalty on the divergence of a field: the near-null space is half of all vectors.
    side, rng = 40, np.random.default_rng(seed)
    step = sp.diags([-1.0, 1], [0, 1], (side - 1, side))
    divergence = sp.hstack([sp.kron(step, sp.eye(side - 1, side)), sp.kron(sp.eye(side - 1, side), step)])
    penalty = sp.diags(rng.uniform(1e6, 1e7, divergence.shape[0]))
    a = sp.block_diag([grid(side)] * 2) + divergence.T @ penalty @ divergence
    save(with_b(a, seed, definite=True), str(tmp_path / "stiff"))
    report = mlrsai(tmp_path / "stiff", "--solver", "CG", "--tolerance", 1e-6)
    assert report["converged"] and report["structure"]["method"] == "direct"


@pytest.mark.usefixtures("with_klu2")
@pytest.mark.parametrize("name", ["c-45", "ex15"])
def test_stubborn_matrices_are_solved_with_a_tenth_of_the_budget(solve, shared, name):
    report = solve(shared / f"matrices/stubborn/{name}.mtx.gz", "--prec", "MLRSAI")
    assert report["converged"] and spent(report) < report["statistics"]["budget"]["allowed"] / 10


@pytest.mark.usefixtures("with_klu2")
def test_an_lu_that_pivots_stays_within_its_bound_and_tells_its_size(mlrsai, application):
    report = mlrsai(application("pivoting", 100))
    level, = report["levels"]
    assert report["converged"] and level["is_direct"] and level["nnz_m"] < 30 * report["nnz"]
    assert f"with {level['nnz_m']} entries" in report["fallbacks"][-1]


@pytest.mark.usefixtures("with_klu2")
def test_a_singular_matrix_that_nothing_solves_ends_within_the_budget_and_says_so(mlrsai, tmp_path):
    a = (grid(16) - 2.1 * sp.eye(256)).tolil()
    a[17:200:2] = a[16:199:2]
    save(System(a, np.sin(np.arange(256.0))), str(tmp_path / "twice"))
    report = mlrsai(tmp_path / "twice", "--max-iterations", 20)
    assert not report["converged"] and spent(report) < report["statistics"]["budget"]["allowed"] / 2
    assert "KLU2 finds A singular" in report["fallbacks"][-1]


@RANKS
def test_no_sparse_lu_is_begun_on_a_solid_that_floats(mlrsai, tmp_path, ranks):
    from applications import fem
    from skfem.models.elasticity import linear_elasticity
    mesh = fem.MeshHex.init_tensor(*[np.linspace(0, 1, 10)] * 3)
    a = linear_elasticity(1.5, 1).assemble(fem.Basis(mesh, fem.ElementVector(fem.ElementHex1()), intorder=2))
    save(System(a, a @ np.sin(np.arange(a.shape[0])), definite=True), str(tmp_path / "free"))
    allowed, forbidden = (mlrsai(tmp_path / "free", "--solver", "CG", *options, ranks=ranks)
                          for options in [(), NO_LU])
    assert allowed["converged"] and spent(allowed) < 3 * spent(forbidden)


@pytest.mark.usefixtures("with_klu2")
def test_a_direct_solver_is_advised_where_a_cycle_was_trusted_and_stalls(mlrsai, tmp_path):
    save(with_b(grid(40) - 1.5 * sp.eye(1600), 1), str(tmp_path / "waves"))
    report = mlrsai(tmp_path / "waves", "--set", "method=pairwise", "--solver", "GMRES",
                    "--max-iterations", 200)
    assert not report["converged"] and not report["statistics"]["failed_trial"]
    assert any(line.startswith("--prec KLU2") for line in report["advice"])


def test_the_advice_names_a_direct_solver_where_the_last_resort_is_forbidden(mlrsai, application):
    report = mlrsai(application("random_sparse", 1200), *NO_LU, "--set", "max column entries=20",
                    "--max-iterations", 20)
    assert not report["converged"]
    assert "parameters forbid" in report["fallbacks"][-1] and "direct solver" in report["fallbacks"][-1]


@RANKS
def test_mixed_flow_through_cracks_converges_under_gmres(mlrsai, application, ranks):
    prefix = application("cracks", 32)
    report = mlrsai(prefix, *NO_LU, "--fields", f"{prefix}_fields.mtx", "--solver", "GMRES", ranks=ranks)
    assert report["converged"] and report["iterations"] <= 200


@RANKS
def test_two_bodies_that_are_tied_take_about_the_iterations_of_one(mlrsai, tmp_path, ranks):
    from constraints import touching_blocks
    from solids import saddle
    k, gaps, forces, _ = touching_blocks(8, 6, 1)
    save(System(saddle(k, gaps), np.append(forces, np.zeros(gaps.shape[0]))), str(tmp_path / "tied"))
    report = mlrsai(tmp_path / "tied", *NO_LU, "--solver", "GMRES", "--write-x", tmp_path / "x.mtx",
                    ranks=ranks)
    assert report["converged"] and report["structure"]["method"] == "ties" and report["iterations"] <= 50
    x = scipy.io.mmread(tmp_path / "x.mtx").ravel()[:k.shape[0]]
    assert np.abs(gaps @ x).max() <= 1e-6 * np.abs(x).max()


@RANKS
def test_walls_of_the_other_sign_do_not_trouble_cg(mlrsai, application, ranks):
    plain, negative = (mlrsai(application(name, 40), *NO_LU, "--solver", "CG", ranks=ranks)
                       for name in ("walls", "negative_walls"))
    assert plain["converged"] and negative["converged"]
    assert negative["iterations"] <= 2 * plain["iterations"] + 5


def test_levels_that_would_be_dropped_are_not_built(solve, shared):
    matrix, = shared.glob("matrices/*/powersim.mtx*")
    report = solve(matrix, "--prec", "MLRSAI", *NO_LU)
    assert report["converged"] and len(report["levels"]) == 1
    assert report["statistics"]["product_work"]["total"] == 0


def test_a_cycle_that_starts_well_is_not_tried_to_the_end(mlrsai, application):
    prefix = application("stokes", 24)
    report = mlrsai(prefix, *NO_LU, "--fields", f"{prefix}_fields.mtx")
    assert len(report["levels"]) > 1
    assert 0 < report["statistics"]["trial_iterations"] <= report["iterations"] / 3


@pytest.mark.parametrize("name", ["mahindas", "powersim"])
def test_trials_are_shorter_than_the_solve_where_levels_are_of_no_use(solve, shared, name):
    matrix, = shared.glob(f"matrices/*/{name}.mtx*")
    report = solve(matrix, "--prec", "MLRSAI", *NO_LU)
    assert report["converged"] and 0 < report["statistics"]["trial_iterations"] < report["iterations"]


def test_levels_that_are_slow_but_converge_are_not_given_up_for_a_long_rescue(solve, shared):
    report = solve(shared / "matrices/hard/Sieber.mtx.gz", "--prec", "MLRSAI", *NO_LU)
    assert report["converged"] and len(report["levels"]) > 1
    assert spent(report) < report["statistics"]["budget"]["allowed"] / 20


def test_a_circuit_that_is_coupled_one_way_is_not_taken_for_upwind_dg(solve, shared):
    report = solve(shared / "matrices/hard/Hamrle2.mtx.gz", "--prec", "MLRSAI", *NO_LU,
                   "--set", "rescue=off", "--max-iterations", 1)
    assert report["structure"]["method"] == "rsai"
