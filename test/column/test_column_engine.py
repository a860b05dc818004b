"""The column engine in every scalar type, against oracle.py and across threads."""

import numpy as np
import pytest
import scipy.sparse as sp

import oracle
from random_matrices import random_sparse

METHODS = ["host rsai", "host spai", "host psai", "device rsai"]


@pytest.fixture
def invert(run_program):
    def run(a, method, epsilon, c, lmax, program="rsai_invert", threads=1):
        entries = " ".join(f"({complex(x).real!r},{complex(x).imag!r})" for x in a.toarray().T.ravel())
        text = f"{a.dtype} {method} {epsilon} {c} {lmax} {a.shape[0]} {entries}"
        process = run_program(program, stdin=None, input=text, threads=threads)
        assert process.returncode == 0, process.stderr
        numbers = np.array(process.stdout.split(), float)
        m = (numbers[2::2] + 1j * numbers[3::2]).reshape(a.shape).T
        return m, int(numbers[1]), int(numbers[0])

    return run


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("scalar, tolerance", [
    ("float32", 1e-3), ("float64", 1e-8), ("complex64", 1e-3), ("complex128", 1e-8)])
def test_m_is_the_oracles_in_every_scalar_type(invert, method, scalar, tolerance):
    a = random_sparse(50, seed=5, is_complex="complex" in scalar).astype(scalar)
    m, missed, _ = invert(a, method, 0.15, 2, 3)
    wide = sp.csc_matrix(a, dtype=np.result_type(a.dtype, float))
    expected, expected_missed = oracle.approximate_inverse(wide, method.split()[1], 0.15, 2, 3)
    assert np.array_equal(m != 0, expected.toarray() != 0)
    assert abs(m - expected).max() < tolerance
    assert missed == expected_missed


@pytest.mark.parametrize("method", METHODS)
def test_m_is_the_same_bits_on_any_number_of_threads(invert, programs, method):
    if not (programs / "rsai_invert_openmp").exists():
        pytest.skip("no Kokkos with OpenMP was given; scripts/test builds one")
    a = random_sparse(200, seed=6)
    alone, *_ = invert(a, method, 0.1, 3, 4, "rsai_invert_openmp")
    for threads in (2, 5):
        m, _, used = invert(a, method, 0.1, 3, 4, "rsai_invert_openmp", threads)
        assert used == threads
        assert np.array_equal(m, alone)
