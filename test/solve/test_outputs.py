"""Where outputs go, what they may replace, and what release 0.1 promised of the command line."""

import gzip
import io
import json
import re

import numpy as np
import pytest
import scipy.io
import scipy.sparse as sp
from cli_support import SMALL, random_matrix, read, write, write_xml

DEFAULT_ROWS = 32 ** 3

FLAGS_OF_0_1 = """--help --version --problem --rhs --permute --prec --epsilon --c --lmax --paper --solver
    --tolerance --max-iterations --xml --set --json --write-x --write-m --report --compare --tune
    --right-hand-sides"""
TRIAL_FIELDS_OF_0_1 = """method spar n_c setup_seconds solve_seconds iterations converged relative_residual
    ending restarts parameters solver solver_parameters tolerance max_iterations"""
OTHER_FIELDS_OF_0_1 = """matrix n nnz norm1 complex right_hand_sides zero_diagonals rows_permuted ranks
    threads read_seconds statistics notes findings advice comparison tuning"""
TUNED_BY_0_1 = """<ParameterList name="Solver">
  <Parameter name="Prec Type" type="string" value="RSAI"/>
  <ParameterList name="Ifpack2 Settings">
    <Parameter name="rsai: epsilon" type="double" value="0.42"/>
    <Parameter name="rsai: c" type="int" value="3"/>
    <Parameter name="rsai: lmax" type="int" value="5"/>
  </ParameterList>
  <Parameter name="Solver Type" type="string" value="BiCGStab"/>
  <ParameterList name="Belos Settings">
    <Parameter name="Convergence Tolerance" type="double" value="1e-08"/>
    <Parameter name="Maximum Iterations" type="int" value="1000"/>
  </ParameterList>
</ParameterList>
"""


def m_as_from_0_1(n):
    entries = "".join(f"{i} {i} 2.5000000000000000e-01\n" for i in range(1, n + 1))
    return f"%%MatrixMarket matrix coordinate real general\n{n} {n} {n}\n{entries}"


def x_as_from_0_1(n):
    return f"%%MatrixMarket matrix array real general\n{n} 1\n" + "1.0000000000000000e+00\n" * n


def test_the_flags_and_json_fields_of_0_1_are_all_there(run_program, solve, tmp_path):
    assert set(FLAGS_OF_0_1.split()) <= set(re.findall(r"--[a-z-]+", run_program("rsai-solve", "-h").stdout))
    report = solve(*SMALL, "--compare", "--tune", tmp_path / "best.xml")
    assert set(OTHER_FIELDS_OF_0_1.split()) <= set(report)
    for trial in (report, report["comparison"][0], report["tuning"][0]):
        assert set(TRIAL_FIELDS_OF_0_1.split()) <= set(trial)


def test_the_files_of_0_1_are_read(solve, tmp_path):
    for name, text in [("M.mtx", m_as_from_0_1(5)), ("x.mtx", x_as_from_0_1(5)), ("s.xml", TUNED_BY_0_1)]:
        (tmp_path / name).write_text(text)
    report = solve("M.mtx", "--rhs", "x.mtx", "--xml", "s.xml", "--write-x", "y.mtx", cwd=tmp_path)
    assert report["parameters"] == {"rsai: epsilon": 0.42, "rsai: c": 3, "rsai: lmax": 5}
    np.testing.assert_allclose(read(tmp_path / "y.mtx"), 4)


@pytest.mark.parametrize("option, name, ranks", [
    ("--write-m", "A.mtx", 1), ("--write-m", "A.mtx", 3), ("--write-x", "A.mtx", 2),
    ("--write-m", "large.mtx", 1), ("--write-m", "M.mtx", 1), ("--write-m", "x.mtx", 1),
    ("--report", "page.html", 1), ("--tune", "mine.xml", 1)])
def test_a_run_without_a_matrix_replaces_no_file_of_the_users(refusal, tmp_path, option, name, ranks):
    write(tmp_path / "A.mtx", random_matrix())
    write(tmp_path / "large.mtx", sp.identity(DEFAULT_ROWS))
    write_xml(tmp_path / "mine.xml", {"lmax": 3})
    (tmp_path / "M.mtx").write_text(m_as_from_0_1(60))
    (tmp_path / "x.mtx").write_text(x_as_from_0_1(DEFAULT_ROWS))
    (tmp_path / "page.html").write_text("<html>Mine</html>")
    before = {path: path.read_bytes() for path in tmp_path.iterdir()}
    assert "No matrix was given" in refusal(option, name, ranks=ranks, cwd=tmp_path)
    assert {path: path.read_bytes() for path in tmp_path.iterdir()} == before


def test_a_run_without_a_matrix_can_be_repeated_also_after_0_1(solve, tmp_path):
    (tmp_path / "M.mtx").write_text(m_as_from_0_1(DEFAULT_ROWS))
    (tmp_path / "x.gz").write_bytes(gzip.compress(x_as_from_0_1(DEFAULT_ROWS).encode()))
    (tmp_path / "s.xml").write_text(TUNED_BY_0_1)
    for _ in range(2):
        assert solve("--write-m", "M.mtx", "--write-x", "x.gz", "--report", "r.html", "--tune", "s.xml",
                     "--lmax", 0, "--tolerance", 0.9, cwd=tmp_path)["converged"]
    assert (tmp_path / "M.mtx").read_text() != m_as_from_0_1(DEFAULT_ROWS)


@pytest.mark.parametrize("matrix, output", [("A", "A.00001"), ("A.00000", "A.00001"), ("A.mat:K", "A.mat")])
def test_an_input_is_safe_under_any_of_its_names(refusal, tmp_path, matrix, output):
    for name in ("A.00000", "A.00001", "A.mat"):
        (tmp_path / name).write_text("mine")
    assert "would overwrite the matrix" in refusal(matrix, "--write-x", output, cwd=tmp_path)


@pytest.mark.parametrize("option, name, ranks", [
    ("--write-x", "-", 1), ("--write-x", "/dev/stdout", 2), ("--write-m", "-", 3)])
def test_standard_output_gets_the_file_and_standard_error_the_report(run_program, solve, tmp_path, option,
                                                                     name, ranks):
    solve(*SMALL, option, tmp_path / "file.mtx", ranks=ranks)
    process = run_program("rsai-solve", *SMALL, option, name, "--json", ranks=ranks, cwd=tmp_path)
    assert process.returncode == 0 and process.stdout == (tmp_path / "file.mtx").read_text()
    report = process.stderr.splitlines()[-1]  # Kokkos may have warned before it.
    assert json.loads(report)["converged"] and len(list(tmp_path.iterdir())) == 1
    assert scipy.io.mmread(io.StringIO(process.stdout)).shape[0] == 216


def test_standard_output_may_be_a_file_that_is_appended_to(run_program, tmp_path):
    (tmp_path / "log").write_text("before\n")
    with open(tmp_path / "log", "a", encoding="utf-8") as log:
        assert run_program("rsai-solve", *SMALL, "--write-x", "/dev/stdout", stdout=log).returncode == 0
    assert (tmp_path / "log").read_text().startswith("before\n%%MatrixMarket matrix array")


def test_an_output_named_as_another_format_is_matrix_market_and_a_note_says_so(solve, tmp_path):
    note, = solve(*SMALL, "--write-x", tmp_path / "x.npy", "--write-m", tmp_path / "M.mtx")["notes"]
    assert "x.npy" in note and "Matrix Market" in note
    assert (tmp_path / "x.npy").read_text().startswith("%%MatrixMarket matrix array")
