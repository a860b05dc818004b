"""The classes of the Python package, against SciPy, the paper's algorithm and rsai-solve."""

import os

import ifpack2rsai
import numpy as np
import pytest
import scipy.io
import scipy.sparse as sp
from python_support import NAMES, grid, iterations, matrix_for
from scipy.sparse.linalg import LinearOperator, bicgstab, cg

for_each_method = pytest.mark.parametrize("name", NAMES)
has_complex = pytest.mark.skipif(np.complex128 not in ifpack2rsai.dtypes, reason="this Trilinos is real")


def made(name, A, **keywords):
    return getattr(ifpack2rsai, name)(A, **keywords)


def dense(M):
    return M @ np.eye(M.shape[0])


def read(prefix, part=""):
    return scipy.io.mmread(f"{prefix}{part}.mtx")


@for_each_method
def test_each_method_is_a_linear_operator_that_saves_iterations(name):
    A, solver = matrix_for(name, 30), cg if name == "FRSAI" else bicgstab
    M = made(name, A)
    assert isinstance(M, LinearOperator) and (M.shape, M.dtype) == (A.shape, np.float64)
    assert iterations(solver, A, M) < 0.7 * iterations(solver, A, None)


@for_each_method
def test_vectors_blocks_and_the_adjoint_agree_with_the_dense_operator(name):
    M = made(name, matrix_for(name, 14))
    columns = np.column_stack([M @ unit for unit in np.eye(196)])
    X = np.random.default_rng(2).normal(size=(196, 6))
    X.flags.writeable = False
    for x in (X, np.asfortranarray(X), X[:, ::2], X[::-1, 1], X[:, :1], X + 2j * X[::-1],
              X.astype(np.float32), (9 * X).astype(int)):
        np.testing.assert_allclose(M @ x, columns @ x, atol=1e-11)
        np.testing.assert_allclose(M.H @ x, columns.T @ x, atol=1e-11)
        np.testing.assert_allclose(M.T @ x, columns.T @ x, atol=1e-11)
    assert (M @ X[:, :0]).shape == (196, 0)


def test_with_no_limit_on_its_columns_m_is_the_inverse():
    A = grid(5, wind=1)
    M = ifpack2rsai.RSAI(A, epsilon=0, c=25, lmax=25, parameters={"rsai: drop rule": "none"})
    np.testing.assert_allclose(M.matrix().toarray(), np.linalg.inv(A.toarray()), atol=1e-10)


@pytest.mark.parametrize("name", NAMES[1:])
def test_the_matrix_is_what_is_applied(name):
    M = made(name, matrix_for(name))
    S = M.matrix()
    assert isinstance(S, sp.csr_array) and S.nnz == M.statistics["nnz_m"]
    np.testing.assert_allclose((S.T @ S if name == "FRSAI" else S).toarray(), dense(M), atol=1e-13)


def test_a_matrix_that_lacks_the_dense_lines_warns_of_it():
    A = sp.lil_matrix(grid(20, shift=4))
    A[0, :] = A[:, 0] = 0.01
    A[0, 0] = 5
    with pytest.warns(UserWarning, match="dense lines"):
        ifpack2rsai.RSAI(A, parameters={"rsai: dense lines": "split"}).matrix()


@pytest.mark.filterwarnings("ignore::scipy.sparse.SparseEfficiencyWarning")
@pytest.mark.parametrize("form", ["csr", "csc", "coo", "bsr", "dia", "lil", "dok"])
@pytest.mark.parametrize("kind", ["matrix", "array"])
def test_every_sparse_format_gives_the_same_bits(form, kind):
    A = grid(6, wind=1)
    converted = getattr(sp, f"{form}_{kind}")(A)
    assert np.array_equal(dense(ifpack2rsai.RSAI(converted)), dense(ifpack2rsai.RSAI(A)))


@pytest.mark.parametrize("width", [np.int32, np.int64])
def test_unsorted_and_repeated_entries_are_summed_in_a_copy(width):
    A = grid(6, wind=1)
    rows = [np.repeat(np.arange(*ends)[::-1], 2) for ends in zip(A.indptr, A.indptr[1:])]
    entries = np.concatenate(rows)
    untidy = sp.csr_matrix((A.data[entries] / 2, A.indices[entries], 2 * A.indptr), shape=A.shape)
    untidy.indices, untidy.indptr = untidy.indices.astype(width), untidy.indptr.astype(width)
    M = ifpack2rsai.RSAI(untidy)
    assert np.array_equal(untidy.indices, A.indices[entries]) and untidy.indices.dtype == width
    untidy.data[:] = np.nan
    assert np.array_equal(dense(M), dense(ifpack2rsai.RSAI(A)))


@pytest.mark.parametrize("dtype", [np.int8, np.int64, np.float32, np.longdouble])
def test_a_real_type_that_trilinos_lacks_is_computed_in_double(dtype):
    A = grid(6, wind=1)
    M = ifpack2rsai.MLRSAI(A.astype(dtype))
    assert M.dtype == (dtype if dtype in ifpack2rsai.dtypes else np.float64)
    np.testing.assert_allclose(dense(M), np.linalg.inv(A.toarray()), atol=1e-5)


@has_complex
@for_each_method
@pytest.mark.parametrize("dtype", [np.complex64, np.complex128])
def test_a_complex_matrix_has_a_conjugated_adjoint(name, dtype):
    phases = sp.diags(np.exp(1j * np.arange(400)))
    A = (phases @ matrix_for(name, 20) @ phases.conj()).astype(dtype)
    M = made(name, A)
    np.testing.assert_allclose(dense(M.H), dense(M).conj().T, atol=1e-4)
    assert iterations(bicgstab, A.astype(complex), M) < iterations(bicgstab, A.astype(complex), None)


@for_each_method
@pytest.mark.parametrize("n", [0, 1])
def test_the_smallest_matrices_work(name, n):
    np.testing.assert_allclose(made(name, 4 * sp.identity(n)) @ np.ones(n), np.full(n, 0.25))


def test_the_statistics_are_those_of_the_json_report(solve, tmp_path):
    A = grid(40, wind=1)
    scipy.io.mmwrite(str(tmp_path / "A.mtx"), A)
    report = solve(tmp_path / "A.mtx", "--prec", "MLRSAI", "--epsilon", 0.25, "--set", "max levels=2",
                   threads=os.environ.get("OMP_NUM_THREADS", os.cpu_count()))
    statistics = ifpack2rsai.MLRSAI(A, epsilon=0.25, parameters={"mlrsai: max levels": 2}).statistics
    expected = {**report, **report["statistics"]}
    assert set(report["statistics"]) <= set(statistics) <= set(expected)
    assert all(value == expected[name] for name, value in statistics.items() if "seconds" not in name)


def test_the_repr_shows_each_level():
    M = ifpack2rsai.MLRSAI(grid(60))
    headline, _, *lines = repr(M).splitlines()
    assert "3600x3600 MLRSAI" in headline and len(lines) > 1
    assert [int(line.split()[1]) for line in lines] == [level["rows"] for level in M.statistics["levels"]]


@for_each_method
def test_an_update_follows_the_matrix_with_fewer_loops(name):
    A = matrix_for(name, 40)
    M, later = made(name, A), sp.csr_matrix(3 * A + 1e-4 * sp.identity(1600))
    loops = M.statistics["loops"]
    M.update(later)
    fresh, x = made(name, later), np.ones(1600)
    assert M.statistics["loops"] < loops
    assert np.linalg.norm(M @ x) == pytest.approx(np.linalg.norm(fresh @ x), rel=0.5)
    assert iterations(bicgstab, later, M) <= 1.3 * iterations(bicgstab, later, fresh) + 2


def test_the_users_own_key_for_reuse_keeps_its_meaning():
    M = ifpack2rsai.MLRSAI(grid(40), parameters={"MLRSAI: Reuse": "none"})
    M.update(grid(40))
    assert M.statistics["loops"] > 0


def test_coordinates_in_either_shape_or_a_null_space_reach_a_solid_and_outlast_an_update(application):
    prefix = application("elasticity2d", 12)
    A, xy = read(prefix).tocsr(), read(prefix, "_xyz")
    modes = np.column_stack([np.tile([1, 0], len(xy)), np.tile([0, 1], len(xy)),
                             (xy[:, ::-1] * [-1, 1]).ravel()])
    for hints, name in (({"coordinates": xy}, "coordinates"), ({"coordinates": xy.T}, "coordinates"),
                        ({"null_space": modes}, "null space")):
        M = ifpack2rsai.MLRSAI(A, block_size=2, **hints)
        M.update(2 * A)
        structure = M.statistics["structure"]
        assert name in structure["given"] and structure["near_null_vectors"] == 3 and not structure["unused"]
        assert iterations(cg, 2 * A, M) < 25


def test_fields_reach_a_saddle_point(application):
    prefix = application("stokes", 16)
    A = read(prefix).tocsr()
    M = ifpack2rsai.MLRSAI(A, fields=read(prefix, "_fields").ravel(), parameters={"mlrsai: direct": False})
    assert "fields" in M.statistics["structure"]["given"]
    assert iterations(bicgstab, A, M, read(prefix, "_b").ravel()) < 40


def test_a_gradient_reaches_edge_elements():
    side = 24
    step, same = sp.diags([-1.0, 1], [0, 1], (side - 1, side)), sp.identity(side)
    gradient = sp.vstack([sp.kron(same, step), sp.kron(step, same)])
    curl = sp.hstack([-sp.kron(step, sp.identity(side - 1)), sp.kron(sp.identity(side - 1), step)])
    A = sp.csr_matrix(curl.T @ curl + 1e-3 * sp.identity(curl.shape[1]))
    M = ifpack2rsai.MLRSAI(A, gradient=gradient, coordinates=np.mgrid[:side, :side].reshape(2, -1),
                           parameters={"mlrsai: direct": "off"})
    assert M.statistics["structure"]["method"] == "edges" and iterations(cg, A, M) < 40


def test_updates_do_not_let_the_factor_grow():
    M = ifpack2rsai.FRSAI(grid(20), epsilon=0.01, lmax=1)
    G = M.matrix().toarray()
    M.update(4 * grid(20))
    np.testing.assert_allclose(M.matrix().toarray(), G / 2)


def test_the_repr_names_a_hint_that_was_of_no_use():
    M = ifpack2rsai.MLRSAI(sp.kron(grid(20), sp.identity(2)), coordinates=np.mgrid[:20, :20].reshape(2, -1))
    assert "Of no use: coordinates" in repr(M)
