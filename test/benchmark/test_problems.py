"""The generated flow problems, as the benchmark's worker writes them, against those of problems.py."""

import numpy as np
import pytest
import scipy.io

import bench_support
from problems import PROBLEMS, reservoir
from rsai_bench.inputs import Source


@pytest.fixture(scope="module")
def generate(programs, tmp_path_factory):
    path = tmp_path_factory.mktemp("problems") / "A.mtx"

    def matrix(spec):
        Source(spec).load(worker)
        worker.ask("write A", path)
        return scipy.io.mmread(path).tocsr()

    with bench_support.worker_of(programs) as worker:
        yield matrix


@pytest.mark.parametrize("name, arguments", [
    ("recirculation", (1,)), ("recirculation", (12,)), ("recirculation", (7, 1e-6)),
    ("laplace", (1,)), ("laplace", (5,)), ("oseen", (2,)), ("oseen", (9,)), ("oseen", (6, 0.5))])
def test_the_laplacian_and_the_vortex_problems_have_the_entries_of_the_reference(generate, name, arguments):
    A = generate(":".join(map(str, (name, *arguments))))
    np.testing.assert_allclose(A.toarray(), PROBLEMS[name](*arguments).toarray(), rtol=1e-12, atol=1e-15)


def rock_statistics(A, n):
    """For each axis: the mean and spread of log conductance, and its correlation along each axis."""
    figures = []
    for axis, stride in enumerate([n * n, n, 1]):
        faces = np.append(-A.diagonal(stride), np.zeros(stride)).reshape(n, n, n)
        logs = np.log(np.delete(faces, -1, axis))
        figures += [logs.mean(), logs.std()]
        for along in range(3):
            lines = np.moveaxis(logs, along, 0)
            figures.append(np.corrcoef(lines[2:].ravel(), lines[:-2].ravel())[0, 1])
    return figures


def test_the_reservoir_has_the_statistics_of_the_reference(generate):
    n, seeds = 24, range(8)
    ours = np.array([rock_statistics(generate(f"reservoir:{n}:{seed}"), n) for seed in seeds])
    theirs = np.array([rock_statistics(reservoir(n, seed), n) for seed in seeds])
    standard_error = np.sqrt((ours.var(axis=0) + theirs.var(axis=0)) / (len(seeds) - 1))
    assert np.all(abs(ours.mean(axis=0) - theirs.mean(axis=0)) < 4 * standard_error)
    assert np.all(standard_error < 0.2)  # A tenth of the spread, or the check above would say little.


def test_the_reservoir_has_the_pattern_the_wells_and_the_drift_of_the_reference(generate):
    ours, theirs = generate("reservoir:6").toarray(), reservoir(6).toarray()
    coupled = theirs != 0
    assert np.array_equal(ours != 0, coupled)
    np.testing.assert_allclose(ours.sum(axis=0), theirs.sum(axis=0), atol=1e-9)
    np.testing.assert_allclose(ours[coupled] / ours.T[coupled], theirs[coupled] / theirs.T[coupled])
