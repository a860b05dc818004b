"""Bad input raises with its cause, and changes nothing."""

import pickle

import ifpack2rsai
import numpy as np
import pytest
from python_support import grid
from scipy.sparse.linalg import aslinearoperator

A = grid(6, wind=1)


def spoilt(form, member, value):
    matrix = A.asformat(form, copy=True)
    getattr(matrix, member)[7] = value
    return matrix


@pytest.mark.parametrize("matrix, error, words", [
    (None, TypeError, "not NoneType"),
    ("A.mtx", TypeError, "not str"),
    (aslinearoperator(A), TypeError, "sparse matrix"),
    (np.array([["a"]]), TypeError, "must hold numbers"),
    (np.ones(3), ValueError, "two dimensions"),
    (A[:5], ValueError, r"square.*\(5, 36\)"),
    (spoilt("csr", "data", np.nan), ValueError, "NaN or Inf in row 2 and column 1"),
    (spoilt("csr", "indices", 10**9), ValueError, "not a valid sparse matrix"),
    (spoilt("csc", "indices", -1), ValueError, "not a valid sparse matrix"),
    (spoilt("csr", "indptr", 10**9), ValueError, "not a valid sparse matrix"),
    (spoilt("coo", "row", 10**9), ValueError, "not a valid sparse matrix")])
def test_a_bad_matrix_is_refused(matrix, error, words):
    with pytest.raises(error, match=words):
        ifpack2rsai.MLRSAI(matrix)


@pytest.mark.parametrize("keywords, error, words", [
    ({"block_size": 5}, ValueError, "block_size is 5, but that does not divide"),
    ({"block_size": 2.5}, ValueError, "block_size.*whole number"),
    ({"block_size": "2"}, TypeError, "block_size must be a number"),
    ({"epsilon": -1}, ValueError, "epsilon"),
    ({"lmax": 10**30}, ValueError, "lmax"),
    ({"epsilon": 0.2, "parameters": {"rsai: epsilon": 0.3}}, ValueError, "one parameter"),
    ({"epsilon": 0.2, "parameters": {"epsilon": 0.3}}, ValueError, "epsilon is 0.2"),
    ({"parameters": {"mlrsai: max level": 2}}, ValueError, "Did you mean"),
    ({"parameters": {"user data": {}}}, TypeError, "keywords of their own"),
    ({"parameters": {"block_size": 2}}, TypeError, "keyword of its own"),
    ({"parameters": {1: 2}}, TypeError, "must be strings"),
    ({"parameters": ["c"]}, TypeError, "must be a dict"),
    ({"coordinates": np.ones((35, 2))}, ValueError, "coordinates has the length 35"),
    ({"coordinates": np.ones((36, 4))}, ValueError, "coordinates has 4 columns"),
    ({"coordinates": np.ones(36)}, ValueError, "flat list"),
    ({"coordinates": np.full((36, 2), np.inf)}, ValueError, "coordinates has NaN or Inf"),
    ({"coordinates": np.ones((36, 2)) * 1j}, TypeError, "coordinates is complex"),
    ({"null_space": np.ones((2, 36))}, ValueError, "each of the 36 unknowns"),
    ({"null_space": np.ones((36, 0))}, ValueError, "table of numbers"),
    ({"null_space": np.zeros(36)}, ValueError, "null_space has only zeros"),
    ({"fields": np.full(36, 0.5)}, ValueError, "whole numbers"),
    ({"fields": np.ones((36, 2))}, ValueError, "fields must have one column"),
    ({"gradient": A[:5]}, ValueError, "gradient has the shape"),
    ({"gradient": A[:, :9], "coordinates": np.ones((8, 2))}, ValueError, "9 columns of gradient")])
def test_a_bad_keyword_is_refused(keywords, error, words):
    with pytest.raises(error, match=words):
        ifpack2rsai.MLRSAI(A, **keywords)


@pytest.mark.skipif(np.complex128 in ifpack2rsai.dtypes, reason="this Trilinos has complex numbers")
def test_a_complex_matrix_is_refused_by_a_real_trilinos():
    with pytest.raises(TypeError, match="without complex numbers"):
        ifpack2rsai.RSAI(A * 1j)


def test_a_key_that_is_ignored_and_looks_like_ours_warns():
    with pytest.warns(UserWarning, match="mlrsai: max levels"):
        ifpack2rsai.MLRSAI(A, parameters={"max levels": 2})
    with pytest.warns(UserWarning, match="no key of RSAI"):
        ifpack2rsai.RSAI(A, parameters={"mlrsai: max levels": 2})


@pytest.mark.parametrize("x, error", [(np.ones(35), ValueError), (np.ones((35, 2)), ValueError),
                                      (np.full(36, "a"), TypeError)])
def test_a_bad_vector_is_refused(x, error):
    with pytest.raises(error):
        ifpack2rsai.RSAI(A) @ x


@pytest.mark.parametrize("later, error, words", [
    (A, ValueError, "symmetric"), (grid(5), ValueError, "shape"), (grid(6) * 1j, TypeError, "complex"),
    (grid(6) * np.inf, ValueError, "NaN or Inf")])
def test_after_a_refused_update_the_preconditioner_is_that_of_the_old_matrix(later, error, words):
    M, x = ifpack2rsai.FRSAI(grid(6)), np.arange(36.0)
    before = M @ x
    with pytest.raises(error, match=words):
        M.update(later)
    np.testing.assert_allclose(M @ x, before)


def test_what_a_preconditioner_cannot_do_says_why():
    M = ifpack2rsai.MLRSAI(A)
    with pytest.raises(TypeError, match="not one matrix"):
        M.matrix()
    with pytest.raises(TypeError, match="cannot be pickled"):
        pickle.dumps(M)
