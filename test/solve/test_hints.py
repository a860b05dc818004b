"""--block-size, --coordinates, --null-space and --fields."""

import os

import numpy as np
import pytest
import scipy.io
import scipy.sparse as sp
from cli_support import SMALL, read, relative_residual, require, truss, write, write_xml

KEY = "number of equations"
# 35 nodes, so that an even share of the rows would cut one on 2 ranks and on 3.
A, PLACES = truss(7, 5)
ALL_HINTS = ("--coordinates", "xy.mtx", "--null-space", "modes.mtx", "--fields", "fields.mtx")


def rigid_body_modes(places):
    ones = np.ones(len(places))
    return np.stack([np.column_stack(pair).ravel() for pair in (
        (ones, 0 * ones), (0 * ones, ones), (-places[:, 1], places[:, 0]))], axis=1)


def write_system(folder, matrix, places):
    write(folder / "A.mtx", matrix)
    write(folder / "xy.mtx", places)
    write(folder / "modes.mtx", rigid_body_modes(places))
    write(folder / "fields.mtx", np.arange(2 * len(places)) % 2)
    return folder


@pytest.fixture(name="folder")
def fixture_folder(tmp_path):
    return write_system(tmp_path, A, PLACES)


@pytest.mark.parametrize("ranks", [1, 2, 3])
def test_x_comes_back_in_the_users_order_after_the_rows_are_dealt_by_nodes(solve, folder, ranks):
    b = np.random.default_rng(1).normal(size=70)
    report = solve("A.mtx", "--rhs", write(folder / "b.mtx", b), *ALL_HINTS, "--prec", "MLRSAI",
                   "--write-x", "x.mtx", ranks=ranks, cwd=folder)
    assert report["parameters"] == {KEY: 2} and not report["notes"]
    assert relative_residual(A, read(folder / "x.mtx"), b) <= 1e-8


def test_the_right_hand_side_of_the_matrix_file_moves_with_its_rows(solve, folder):
    b = np.random.default_rng(2).normal(size=70)
    np.savez(folder / "system.npz", A=A.toarray(), b=b)
    solve("system.npz", "--block-size", 2, "--write-x", "x.mtx", ranks=3, cwd=folder)
    assert relative_residual(A, read(folder / "x.mtx"), b) <= 1e-8


@pytest.mark.parametrize("options", [("--block-size", 35), ("--set", "Number of Equations=35")])
def test_no_node_is_cut_between_ranks(solve, tmp_path, options):
    # ILU is exact for two dense blocks only if each lies on one rank.
    blocks = np.kron(np.eye(2), np.random.default_rng(3).normal(size=(35, 35)) + 9 * np.eye(35))
    system = (write(tmp_path / "A.mtx", blocks), "--prec", "RILUK")
    assert solve(*system, *options, ranks=3)["iterations"] == 1 < solve(*system, ranks=3)["iterations"]


@pytest.mark.parametrize("layout", [{KEY: 2}, {"Ifpack2 Settings": {KEY: 2}}, {"MLRSAI": {KEY: 2}},
                                    {"partitioner: PDE equations": 2}])
def test_a_parameter_file_gives_the_block_size_and_the_command_line_wins(solve, folder, layout):
    arguments = ("A.mtx", "--prec", "MLRSAI", "--xml", write_xml(folder / "s.xml", layout))
    report = solve(*arguments, ranks=2, cwd=folder)
    assert report["parameters"] == {KEY: 2} and not report["notes"]
    assert solve(*arguments, "--block-size", 1, cwd=folder)["parameters"] == {KEY: 1}


@pytest.mark.parametrize("name", ["xy.txt", "xy.npy", "xy.mat:xy"])
def test_coordinates_of_any_format_imply_the_block_size(solve, folder, name):
    np.savetxt(folder / "xy.txt", PLACES)  # As many numbers as unknowns, but not one long column.
    np.save(folder / "xy.npy", PLACES)
    scipy.io.savemat(folder / "xy.mat", {"xy": PLACES, "other": np.ones((70, 1))}, format="4")
    report = solve("A.mtx", "--prec", "MLRSAI", "--coordinates", name, ranks=2, cwd=folder)
    assert report["parameters"] == {KEY: 2}


@pytest.mark.parametrize("ranks", [1, 3])
@pytest.mark.parametrize("options, array, words", [
    (("--block-size", 3), None, ("3", "does not divide", "70 rows")),
    (("--block-size", 0), None, ("block size", "whole number from 1")),
    (("--set", f"{KEY}=2.5"), None, (KEY, "2.5")),
    (("--coordinates", "missing.mtx"), None, ("--coordinates missing.mtx", "No such file")),
    (("--coordinates", "bad.mtx"), PLACES[1:], ("--coordinates bad.mtx", "34 rows", "each node")),
    (("--block-size", 5, "--coordinates", "xy.mtx"), None, ("35 rows", "14 nodes")),
    (("--coordinates", "bad.mtx"), np.ones((35, 4)), ("4 columns", "dimensions")),
    (("--coordinates", "bad.mtx"), np.where(PLACES == 6, np.nan, PLACES), ("bad.mtx, line 34", "nan")),
    (("--null-space", "xy.mtx"), None, ("--null-space xy.mtx", "35 rows", "70 unknowns")),
    (("--null-space", "bad.mtx"), np.ones((70, 2)) * [1, 0], ("column 2 is all zeros",)),
    (("--fields", "modes.mtx"), None, ("--fields modes.mtx", "3 columns")),
    (("--fields", "bad.mtx"), -np.eye(70)[68], ("row 69 is -1",)),
    (("--fields", "bad.mtx"), np.eye(70)[40] / 2, ("row 41 is 0.5",)),
    (("--fields", "fields.mtx", "--write-x", "fields.mtx"), None, ("would overwrite the fields",))])
def test_a_bad_hint_is_refused_with_its_cause(refusal, folder, options, array, words, ranks):
    if array is not None:
        write(folder / "bad.mtx", array)
    message = refusal("A.mtx", *options, ranks=ranks, cwd=folder)
    assert all(word in message for word in words) and "right-hand side" not in message, message


def test_a_pipe_of_coordinates_needs_the_block_size(refusal, solve, folder):
    os.mkfifo(folder / "pipe")
    assert "--block-size" in refusal("A.mtx", "--coordinates", "pipe", cwd=folder, timeout=60)
    assert solve("A.mtx", "--coordinates", "/dev/stdin", "--block-size", 2, cwd=folder, stdin=None,
                 input=(folder / "xy.mtx").read_text())["converged"]


def test_hints_hold_after_a_permutation_of_the_rows(solve, folder):
    shuffled, b = A[np.random.default_rng(4).permutation(70)], np.arange(70.0)
    report = solve(write(folder / "A.mtx", shuffled), "--rhs", write(folder / "b.mtx", b), "--permute",
                   *ALL_HINTS, "--prec", "MLRSAI", "--write-x", "x.mtx", ranks=3, cwd=folder)
    assert report["rows_permuted"] > 0 and relative_residual(shuffled, read(folder / "x.mtx"), b) <= 1e-8


def test_a_tuned_file_has_the_block_size_and_no_vectors(solve, folder):
    solve("A.mtx", *ALL_HINTS, "--prec", "MLRSAI", "--tune", "best.xml", ranks=2, cwd=folder)
    assert "user data" not in (folder / "best.xml").read_text()
    again = solve("A.mtx", "--xml", "best.xml", ranks=2, cwd=folder)
    assert again["parameters"][KEY] == 2 and not again["notes"]


def test_a_comparison_gives_muelu_the_hints(run_program, solve, tmp_path):
    require(run_program, "MueLu")
    write_system(tmp_path, *truss(200, 8))

    def iterations(*hints):
        report = solve("A.mtx", "--rhs", "random", "--tolerance", 1e-5, "--max-iterations", 100, "--compare",
                       "--prec", "RSAI", *hints, cwd=tmp_path)
        return next(row["iterations"] for row in report["comparison"] if row["method"] == "MueLu")

    with_translations = iterations("--block-size", 2)
    assert iterations("--coordinates", "xy.mtx") < with_translations / 2
    assert iterations("--block-size", 2, "--null-space", "modes.mtx") < with_translations / 2


def test_a_method_that_ignores_the_hints_says_so(solve):
    note, = solve(*SMALL, "--prec", "ILUT", "--block-size", 2)["notes"]
    assert "ILUT gains nothing" in note and "--prec MLRSAI" in note


def numbered(places, first=1, step=1):
    return np.column_stack([first + step * np.arange(len(places)), places])


def save(path, array):
    if path.suffix == ".mtx":
        return write(path, array)
    np.save(path, array) if path.suffix == ".npy" else np.savetxt(path, array, delimiter=",")
    return path


@pytest.mark.parametrize("suffix, ranks", [(".csv", 1), (".npy", 2), (".mtx", 3)])
@pytest.mark.parametrize("name, size", [("elasticity2d", 6), ("elasticity3d", 3)])
def test_coordinates_that_are_transposed_or_numbered_give_what_the_plain_table_gives(
        solve, application, tmp_path, name, size, suffix, ranks):
    prefix = application(name, size)
    places = read(f"{prefix}_xyz.mtx")

    def outcome(table, *options):
        report = solve(f"{prefix}.mtx", "--prec", "auto", "--set", "direct=off", *options,
                       "--coordinates", save(tmp_path / f"xyz{suffix}", table), ranks=ranks)
        return report["relative_residual"], report["levels"], " ".join(report["notes"])

    *plain, _ = outcome(places)
    block_size = ("--block-size", len(read(f"{prefix}_b.mtx")) // len(places))
    for table, options, words in [(places.T, (), "rows were read as columns"),
                                  (numbered(places), (), "node numbers"),
                                  (numbered(places, 0, 10).T, block_size, "node numbers")]:
        *found, notes = outcome(table, *options)
        assert found == plain and words in notes


@pytest.mark.parametrize("ranks", [1, 3])
@pytest.mark.parametrize("order", ["C", "F"])
@pytest.mark.parametrize("name, size", [("elasticity2d", 6), ("elasticity3d", 3)])
def test_coordinates_as_one_flat_list_are_refused(refusal, application, tmp_path, name, size, order, ranks):
    prefix = application(name, size)
    places = read(f"{prefix}_xyz.mtx")
    arguments = (f"{prefix}.mtx", "--coordinates", save(tmp_path / "xyz.csv", places.ravel(order)))
    assert f"flat list of {places.size} numbers" in refusal(*arguments, ranks=ranks)
    assert "column for each dimension" in refusal(*arguments, "--block-size", places.shape[1], ranks=ranks)


def test_node_numbers_out_of_order_are_refused(refusal, folder):
    shuffled = np.random.default_rng(5).permutation(numbered(PLACES))
    assert "node numbers" in refusal("A.mtx", "--coordinates", save(folder / "xy.csv", shuffled), cwd=folder)


@pytest.mark.parametrize("places", [np.arange(60.0), numbered(np.zeros((60, 2)), 0),
                                    numbered(np.sin(np.arange(60) / 20)[:, None] * [1, 0], 0)],
                         ids=["line", "beam", "arch"])
def test_points_along_a_line_are_neither_a_flat_list_nor_node_numbers(solve, tmp_path, places):
    chain = write(tmp_path / "A.mtx", sp.diags([-1.0, 2, -1], [-1, 0, 1], (60, 60)))
    report = solve(chain, "--prec", "auto", "--coordinates", write(tmp_path / "x.mtx", places))
    assert "coordinates" in report["structure"]["given"] and not report["notes"]


def test_a_flat_list_of_a_long_regular_grid_is_refused(refusal, tmp_path):
    matrix, places = truss(60, 10)
    flat = save(tmp_path / "xy.csv", places.ravel("F"))
    assert "flat list of 1200" in refusal(write(tmp_path / "A.mtx", matrix), "--coordinates", flat)
