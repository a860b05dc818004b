"""What release 0.3 added for a script that runs rsai-solve. Add to it; never take from it."""

import re

import numpy as np
import pytest
import scipy.io
import scipy.sparse as sp
from files import write

SIDE = 14


@pytest.fixture(scope="module")
def definite(tmp_path_factory):
    """The file of a Laplacian on SIDE² points."""
    line = sp.diags([-1.0, 2.0, -1.0], [-1, 0, 1], shape=(SIDE, SIDE))
    path = tmp_path_factory.mktemp("release") / "definite.mtx"
    write(path, sp.kronsum(line, line))
    return path


def lacking(names, present):
    return set(names.split()) - set(present)


def test_the_flags_are_still_there(run_program):
    flags = re.findall(r"--([\w-]+)", run_program("rsai-solve", "--help").stdout)
    assert not lacking("block-size coordinates null-space fields", flags)


def test_the_json_still_has_its_fields(solve, definite):
    report = solve(definite, "--prec", "MLRSAI", "--solver", "CG")
    for part in report, report["statistics"]:
        assert not lacking("epsilon c lmax", part["used"])
        assert not lacking("symmetric block_size near_null_vectors constraint_rows given found",
                           part["structure"])
        assert part["structure"]["symmetric"] and part["levels"][0]["entries_read"] > report["nnz"]


@pytest.mark.parametrize("flag, given", [
    ("--coordinates", "coordinates"), ("--null-space", "null space"), ("--fields", "fields")])
def test_each_hint_still_reaches_mlrsai(solve, application, tmp_path, flag, given):
    prefix = application("elasticity2d", 4)
    rows = 2 * len(scipy.io.mmread(f"{prefix}_xyz.mtx"))
    component = np.arange(rows) % 2
    write(tmp_path / "null-space.mtx", np.eye(2)[component])
    write(tmp_path / "fields.mtx", component[:, None])
    file = f"{prefix}_xyz.mtx" if flag == "--coordinates" else tmp_path / f"{flag[2:]}.mtx"
    structure = solve(f"{prefix}.mtx", "--prec", "MLRSAI", "--block-size", 2, flag, file)["structure"]
    assert structure["block_size"] == 2 and {"block size", given} <= set(structure["given"])


def test_frsai_still_takes_its_settings_and_writes_its_factor(solve, definite, tmp_path):
    report = solve(definite, "--prec", "FRSAI", "--solver", "CG", "--epsilon", 0.05, "--c", 2,
                   "--set", "frsai: lmax=4", "--write-m", tmp_path / "g.mtx")
    assert report["converged"] and report["used"] == {**report["used"], "epsilon": 0.05, "c": 2, "lmax": 4}
    a, g = (scipy.io.mmread(path).toarray() for path in (definite, tmp_path / "g.mtx"))
    assert not np.triu(g, 1).any()
    np.testing.assert_allclose(np.diag(g @ a @ g.T), 1)


def test_frsai_still_refuses_a_nonsymmetric_matrix_with_status_2(refusal):
    assert "symmetric" in refusal("--problem", "recirculation:8", "--prec", "FRSAI")


def test_a_comparison_still_has_jacobi_and_rows_under_cg(solve, definite):
    runs = {(row["method"], row["solver"]) for row in solve(definite, "--compare")["comparison"]}
    assert {("JACOBI", "BiCGStab"), ("JACOBI", "CG"), ("FRSAI", "CG"), ("MLRSAI", "CG")} <= runs


def test_a_comparison_alone_still_exits_with_0_if_any_method_converged(run_program, definite):
    few = (definite, "--compare", "--max-iterations", 10, "--solver", "GMRES")
    assert run_program("rsai-solve", *few).returncode == 0
    assert run_program("rsai-solve", *few, "--prec", "RSAI").returncode == 1
