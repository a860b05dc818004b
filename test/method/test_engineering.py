"""Solids, shells, constraints, edge elements and reservoirs: the method, the iterations, and x."""

import os
from dataclasses import replace

import engineering_support as small
import numpy as np
import pytest
import scipy.io
import scipy.sparse as sp
import scipy.sparse.linalg
from applications import dg_advection
from constraints import penalty_contact
from engineering import barrier, cracks
from files import System, save, write
from reservoirs import waterflood, waterflood_summed
from shells import frame

RANKS = pytest.mark.parametrize("ranks", [1, 3])


@pytest.fixture(name="solved")
def fixture_solved(solve, tmp_path):
    """Solves with the hints that the system has, checks x against SciPy's, and gives the report."""

    def run(system, *options, method, iterations, error=1e-4, **keywords):
        prefix = str(tmp_path / "system")
        save(system, prefix)
        hints = ["--block-size", system.block_size] if system.block_size > 1 else []
        for part, flag in ("coordinates", "xyz"), ("fields", "fields"), ("gradient", "gradient"):
            hints += [f"--{part}", f"{prefix}_{flag}.mtx"] if getattr(system, part) is not None else []
        report = solve(f"{prefix}.mtx", "--rhs", f"{prefix}_b.mtx", "--prec", "MLRSAI", "--set", "direct=off",
                       "--solver", "CG" if system.definite else "GMRES", "--write-x", f"{prefix}_x.mtx",
                       *hints, *options, **keywords)
        assert report["converged"] and report["structure"]["method"] == method
        assert report["iterations"] <= iterations
        x = scipy.io.mmread(f"{prefix}_x.mtx").ravel()
        assert np.linalg.norm(system.a @ x - system.b) <= 1.1e-8 * np.linalg.norm(system.b)
        if error:
            exact = scipy.sparse.linalg.spsolve(system.a.tocsc(), system.b)
            assert np.linalg.norm(x - exact) <= error * np.linalg.norm(exact)
        return report

    return run


def vectors(report):
    return report["structure"]["near_null_vectors"]


def bare(system):
    return replace(system, block_size=1, coordinates=None, fields=None, gradient=None)


@RANKS
@pytest.mark.parametrize("bend", [0, 2.5])
def test_a_shell_takes_six_modes_from_its_coordinates(solved, bend, ranks):
    report = solved(small.sheet(14, bend), method="definite", iterations=70, ranks=ranks)
    assert vectors(report) == 6 and not report["structure"]["unused"]


@RANKS
@pytest.mark.parametrize("block", [np.eye(3), [[1, 0, 0], [0, 0, -1], [0, 1, 0]],
                                   [[0, 0, 1e-3], [1, 0, 0], [0, 1, 0]]])
def test_a_plate_takes_three_modes_in_any_order_sign_and_unit_of_its_unknowns(solved, block, ranks):
    report = solved(small.plate(24, block), method="definite", iterations=40, error=None, ranks=ranks)
    assert vectors(report) == 3 and not report["structure"]["unused"]


@RANKS
def test_a_frame_takes_six_modes(solved, ranks):
    assert vectors(solved(frame(6, 1), method="definite", iterations=80, ranks=ranks)) == 6


@RANKS
@pytest.mark.parametrize("has_fields", [True, False])
@pytest.mark.parametrize("layout", [small.on_rollers, small.by_component])
def test_a_solid_takes_its_modes_however_its_unknowns_lie(solved, layout, has_fields, ranks):
    system = layout(small.solid())
    report = solved(system if has_fields else replace(system, fields=None), method="definite", iterations=25,
                    ranks=ranks)
    assert vectors(report) == 6


@RANKS
def test_a_solid_takes_its_modes_with_its_unknowns_in_a_random_order(solved, ranks):
    solid = small.solid()
    system = small.picked(solid, np.random.default_rng(1).permutation(len(solid.b)))
    assert vectors(solved(system, method="definite", iterations=25, ranks=ranks)) == 6


@RANKS
@pytest.mark.parametrize("layout", [small.on_rollers, small.by_component])
def test_fields_do_not_split_a_null_space(solved, tmp_path, layout, ranks):
    system = layout(small.solid())
    write(tmp_path / "modes.mtx", small.rigid_body_modes(system))
    report = solved(replace(system, coordinates=None), "--null-space", tmp_path / "modes.mtx",
                    method="definite", iterations=35, ranks=ranks)
    assert vectors(report) == 6


@RANKS
def test_nodes_whose_unknowns_are_mixed_take_about_the_same_iterations(solved, tmp_path, ranks):
    system = small.solid()
    count = len(system.coordinates)
    t = sp.block_diag(list(1 + 0.1 * np.random.default_rng(1).normal(size=(count, 3, 3)) + 0.3 * np.eye(3)))
    modes = small.rigid_body_modes(small.picked(system, np.arange(3 * count)))
    write(tmp_path / "modes.mtx", scipy.sparse.linalg.spsolve(t.tocsc(), modes))
    solved(small.mapped(system, t, coordinates=None), "--null-space", tmp_path / "modes.mtx",
           method="definite", iterations=25, ranks=ranks)


@RANKS
@pytest.mark.parametrize("make, iterations", [(small.solid, 32), (lambda: small.sheet(14, 2.5), 90)])
def test_rotations_are_found_where_no_hint_gives_them(solved, make, iterations, ranks):
    report = solved(bare(make()), method="adaptive", iterations=iterations, ranks=ranks)
    assert "rotations" in report["structure"]["found"]


def test_equations_that_only_share_their_nodes_get_no_rotations_and_are_told_so(solved):
    from applications import fem, mesh, poisson3d_p1
    heat = poisson3d_p1(9, 1)
    points = mesh(fem.MeshTet, [9] * 3, 1).p.T
    assert vectors(solved(replace(heat, coordinates=points), method="definite", iterations=15)) == 1
    three = replace(heat, a=sp.kron(heat.a, np.eye(3), "csr"), b=np.repeat(heat.b, 3), block_size=3,
                    coordinates=points)
    report = solved(three, method="definite", iterations=15)
    assert vectors(report) == 3 and report["structure"]["unused"] == ["coordinates"]


@RANKS
def test_g_grows_on_a_penalty_contact_and_hardly_elsewhere(solved, ranks):
    soft, stiff = (solved(penalty_contact(9, 1, stiffness), method="definite", iterations=60, ranks=ranks)
                   for stiffness in (1, 1e4))
    assert stiff["statistics"]["longest_column"] > 20 > soft["statistics"]["longest_column"]
    assert stiff["statistics"]["nnz_m"] < 2.2 * soft["statistics"]["nnz_m"]


def test_g_does_not_grow_beyond_the_keys_that_the_user_sets(solved):
    report = solved(penalty_contact(6, 1), "--c", 2, "--lmax", 1, method="definite", iterations=1000)
    assert report["statistics"]["longest_column"] == 3


@RANKS
def test_periodic_walls_take_about_the_iterations_of_the_solid(solved, ranks):
    report = solved(small.periodic_cell(), method="ties", iterations=25, ranks=ranks)
    assert vectors(report) == 6 and report["structure"]["constraint_rows"] == 3 * 64


@RANKS
@pytest.mark.parametrize("layout, options, method, iterations", [
    (small.saddle, (), "ties", 30), (small.negated, (), "ties", 30),
    (lambda k, gaps: -small.saddle(k, gaps), (), "ties", 30),
    (small.mortar, ("--set", "method=penalty"), "penalty", 45)])
def test_contact_by_multipliers_takes_few_iterations(solved, layout, options, method, iterations, ranks):
    report = solved(small.contact(layout), *options, method=method, iterations=iterations, ranks=ranks)
    assert vectors(report) == 6


def test_a_few_constraints_of_a_mortar_get_a_penalty_unasked(solved):
    system = small.contact(lambda k, gaps: small.mortar(k, gaps[:30]))
    count = system.a.shape[0]
    solved(replace(system, b=system.b[:count], coordinates=system.coordinates[:count]), method="penalty",
           iterations=45)


@RANKS
@pytest.mark.parametrize("in_iron, in_air, size, dimensions", [
    (1, 1, 10, 3), (1e4, 1e-2, 10, 3), (1e-9, 1e-9, 10, 3), (1e2, 0, 10, 3), (0, 0, 10, 3), (1, 1e-3, 50, 2)])
def test_edge_elements_take_few_iterations_with_any_mass_or_none(
        solved, in_iron, in_air, size, dimensions, ranks):
    report = solved(small.edge_elements(size, in_iron, in_air, dimensions), method="edges", iterations=45,
                    error=1e-3 if in_air == 1 else None, ranks=ranks)
    assert report["structure"]["given"] == ["coordinates", "gradient"] and not report["structure"]["unused"]


def test_a_gradient_that_scipy_saved_is_read(solve, tmp_path):
    system, prefix = small.edge_elements(6, 1, 1), tmp_path / "edges"
    save(system, str(prefix))
    sp.save_npz(tmp_path / "gradient.npz", sp.csr_matrix(system.gradient))
    text, packed = (solve(f"{prefix}.mtx", "--prec", "auto", "--set", "direct=off", "--gradient", gradient)
                    for gradient in [f"{prefix}_gradient.mtx", tmp_path / "gradient.npz"])
    assert packed["structure"]["method"] == "edges" and packed["iterations"] == text["iterations"]


def test_edge_elements_without_their_gradient_are_advised_to_pass_it(solve, tmp_path):
    save(small.edge_elements(10, 1e-2, 1e-2), str(tmp_path / "edges"))
    report = solve(tmp_path / "edges.mtx", "--prec", "MLRSAI", "--solver", "CG", "--set", "direct=off")
    assert report["iterations"] > 50 and report["advice"][0].startswith("--gradient FILE")
    failed = solve(tmp_path / "edges.mtx", "--prec", "auto", "--set", "direct=off", "--max-iterations", 50)
    assert failed["advice"] == report["advice"][:1]


@RANKS
@pytest.mark.parametrize("spoil, cause", [
    (abs, "not differences"), (lambda d: 0 * d, "not differences"),
    (lambda d: d[np.random.default_rng(1).permutation(d.shape[0])], "not in the order")])
def test_a_gradient_that_is_not_that_of_a_is_said_to_be_of_no_use(solved, spoil, cause, ranks):
    system = small.edge_elements(8, 1, 1)
    report = solved(replace(system, gradient=spoil(system.gradient)), method="definite", iterations=300,
                    ranks=ranks)
    assert "gradient" in report["structure"]["unused"] and cause in report["fallbacks"][0]


def test_coordinates_that_are_all_the_same_are_said_to_be_of_no_use(solved):
    solid = small.solid()
    report = solved(replace(solid, coordinates=0 * solid.coordinates + 1), method="adaptive", iterations=32)
    assert report["structure"]["unused"] == ["coordinates"]


def test_the_coordinates_of_a_multiplier_may_be_any(solved):
    system = small.contact(small.saddle)
    system.coordinates[system.a.diagonal() == 0] = 0
    assert vectors(solved(system, method="ties", iterations=30)) == 6


def test_a_method_that_eliminates_constraints_refuses_to_have_one_level(refusal, tmp_path):
    save(cracks(8, 1), str(tmp_path / "flow"))
    assert "max levels" in refusal(tmp_path / "flow.mtx", "--prec", "MLRSAI", "--set", "method=schur",
                                   "--set", "max levels=1")


@RANKS
def test_a_gradient_or_coordinates_of_the_wrong_shape_are_refused(refusal, tmp_path, ranks):
    system, prefix = small.edge_elements(3, 1, 1), str(tmp_path / "edges")
    save(system, prefix)
    write(tmp_path / "turned.mtx", system.gradient.T)
    write(tmp_path / "few.mtx", system.coordinates[1:])
    start = (f"{prefix}.mtx", "--prec", "MLRSAI", "--gradient")
    message = refusal(*start, tmp_path / "turned.mtx", ranks=ranks)
    assert "--gradient" in message and f"a row for each of the {len(system.b)} unknowns" in message
    message = refusal(*start, f"{prefix}_gradient.mtx", "--coordinates", tmp_path / "few.mtx", ranks=ranks)
    assert "--coordinates" in message and "64 columns of the gradient" in message


@RANKS
@pytest.mark.parametrize("layout", [replace, bare, small.with_wells_of_one_row,
                                    lambda flood: bare(small.with_wells_of_one_row(flood))])
@pytest.mark.parametrize("make", [waterflood, waterflood_summed])
def test_a_reservoir_gets_levels_for_its_pressure(solved, make, layout, ranks):
    report = solved(layout(make(14, 1)), method="reservoir", iterations=20, ranks=ranks)
    assert report["structure"]["constraint_rows"] == 0 and len(report["levels"]) > 2


def test_a_reservoir_may_have_its_pressure_last_and_each_row_in_units_of_its_own(solved):
    flood = waterflood(14, 1)
    swap = sp.kron(sp.eye(len(flood.b) // 2), [[0, 1], [1, 0]], "csr")
    units = sp.diags(10 ** np.random.default_rng(1).uniform(-1, 1, len(flood.b)))
    solved(replace(flood, a=units @ flood.a @ swap, b=units @ flood.b, fields=None), method="reservoir",
           iterations=45)


@RANKS
def test_upwind_dg_gets_levels(solved, ranks):
    assert len(solved(dg_advection(30, 1), method="upwind", iterations=22, ranks=ranks)["levels"]) > 2


@RANKS
@pytest.mark.parametrize("make, size, iterations", [(cracks, 24, 30), (barrier, 24, 60)])
def test_a_saddle_point_on_a_mass_matrix_gets_levels_for_its_schur_complement(
        solved, make, size, iterations, ranks):
    solved(make(size, 1), method="schur", iterations=iterations, error=1e-3, ranks=ranks)


def test_mixed_flow_on_tetrahedra_has_a_mass_matrix_that_is_not_dominant(solved):
    from applications import System, div, dot, fem, form, mesh
    flux = fem.Basis(mesh(fem.MeshTet, [7] * 3, 1), fem.ElementTetRT0())
    pressure = flux.with_element(fem.ElementTetP0())
    rock = 10 ** np.random.default_rng(1).uniform(-3, 3, (flux.nelems, 1))
    a = small.saddle(form(lambda u, v, w: dot(u, v) / rock, flux),
                     form(lambda u, q, w: -div(u) * q, flux, pressure))
    solved(System(a, np.append(flux.zeros(), np.ones(pressure.N))), method="schur", iterations=45)


@RANKS
@pytest.mark.parametrize("make, method", [
    (lambda: small.by_component(small.sheet(10, 2.5)), "definite"), (lambda: bare(small.solid()), "adaptive"),
    (lambda: penalty_contact(6, 1), "definite"), (lambda: small.edge_elements(7, 1, 1), "edges"),
    (lambda: waterflood(10, 1), "reservoir"), (lambda: dg_advection(16, 1), "upwind"),
    (lambda: cracks(16, 1), "schur")])
def test_each_method_keeps_to_the_device_on_a_simulated_gpu(
        solved, programs, monkeypatch, make, method, ranks):
    library = programs.parent / "lib/libifpack2rsai-simulated-gpu.so"
    if not os.path.exists(library):
        pytest.skip("this build has no simulated GPU")
    monkeypatch.setenv("LD_PRELOAD", str(library))
    solved(make(), method=method, iterations=70, error=1e-3, ranks=ranks)


@RANKS
@pytest.mark.parametrize("aspect", [3, 10])
def test_long_trilinear_cells_take_the_iterations_of_cubes(solve, tmp_path, aspect, ranks):
    def iterations(length):
        stiffness = sp.diags([-1.0, 2, -1], [-1, 0, 1], (20, 20))
        mass = sp.diags([1.0, 4, 1], [-1, 0, 1], (20, 20))
        A = (sp.kron(stiffness / length**2, sp.kron(mass, mass))
             + sp.kron(mass, sp.kron(stiffness, mass) + sp.kron(mass, stiffness)))
        save(System(A, np.random.default_rng(1).normal(size=8000), definite=True), str(tmp_path / "A"))
        return solve(tmp_path / "A.mtx", "--rhs", tmp_path / "A_b.mtx", "--prec", "auto",
                     "--set", "direct=off", ranks=ranks)["iterations"]

    assert iterations(aspect) <= iterations(1) + 3
