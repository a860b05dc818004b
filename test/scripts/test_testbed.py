"""The generators of tools/testbed, on which other tests and the benchmark rest."""

import json
from pathlib import Path
from typing import Any, Callable

import numpy as np
import pytest
import scipy.io

import applications
import floating
import sequences
from generate import generate

Writer = Callable[[str, int], Path]


def dense(prefix: Path, suffix: str = "") -> Any:
    data = scipy.io.mmread(f"{prefix}{suffix}.mtx")
    return data if isinstance(data, np.ndarray) else data.toarray()


@pytest.mark.parametrize("name", [family.__name__ for family in applications.MEDIUM])
def test_an_application_is_regular_and_is_what_its_description_says(application: Writer, name: str) -> None:
    prefix = application(name, 3)
    a, facts = dense(prefix), json.loads(prefix.with_suffix(".json").read_text())
    assert np.linalg.matrix_rank(a) == len(dense(prefix, "_b")) == facts["rows"]
    if facts["definite"]:
        assert np.array_equal(a, a.T) and np.linalg.eigvalsh(a)[0] > 0
    if name.startswith("elasticity"):
        assert dense(prefix, "_xyz").shape == (len(a) // facts["block_size"], facts["block_size"])


@pytest.mark.parametrize("name", floating.PROBLEMS)
def test_a_floating_problem_is_singular_and_has_a_solution(application: Writer, name: str) -> None:
    a, b = dense(application(name, 5)), dense(application(name, 5), "_b")
    x, _, rank, _ = np.linalg.lstsq(a, b, rcond=1e-12)
    assert rank < len(a) and np.linalg.norm(a @ x - b) < 1e-10 * np.linalg.norm(b)


def test_the_laplacian_has_the_known_eigenvalues_and_a_random_b(application: Writer) -> None:
    prefix = application("laplace", 4)
    line = 2 - 2 * np.cos(np.arange(1, 5) * np.pi / 5)
    expected = np.sort(np.add.outer(np.add.outer(line, line), line).ravel())
    np.testing.assert_allclose(np.linalg.eigvalsh(dense(prefix)), expected)
    assert len(np.unique(dense(prefix, "_b"))) == 64
    assert json.loads(prefix.with_suffix(".json").read_text())["definite"]


@pytest.mark.parametrize("name", sequences.PAIRS)
def test_a_pair_has_one_pattern_and_other_values(application: Writer, name: str) -> None:
    first, second = dense(application(name, 16), "_earlier"), dense(application(name, 16))
    assert np.array_equal(first != 0, second != 0) and not np.allclose(first, second)


@pytest.mark.parametrize("name, size", [("supg", 20), ("poisson3d_p1", 12), ("neumann", 10)])
def test_a_larger_system_has_about_the_rows_asked_for(tmp_path: Path, name: str, size: int) -> None:
    rows = []
    for times in (1, 4):
        generate(name, size, str(tmp_path / "a"), times)
        rows.append(json.loads((tmp_path / "a.json").read_text())["rows"])
    assert 3.5 < rows[1] / rows[0] <= 4
