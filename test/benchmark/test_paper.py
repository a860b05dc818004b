"""The paper's tables and figure."""

import base64
import csv
import re
import shutil
import zlib
from xml.etree import ElementTree

import numpy as np
import pytest
import scipy.io
import scipy.sparse

from bench_support import banded, report_of, tables_in, write
from rsai_bench.paper import ORDERS, published_rows


def key_of(row):
    return row["table"], row["method"].upper(), row["matrix"], float(row["epsilon"]), int(row.get("c") or 0)


def pixels_of(image, n):
    png = base64.b64decode(image.get("href").split(",")[1])
    scanlines = zlib.decompressobj().decompress(png[png.index(b"IDAT") + 4:])
    return np.frombuffer(scanlines, np.uint8).reshape(n, n + 1)[:, 1:]


@pytest.fixture(scope="module")
def transcript(shared):
    with (shared / "paper.tsv").open() as file:
        return {key_of(row): row for row in csv.DictReader(file, delimiter="\t")}


def test_the_published_figures_match_a_separate_transcript(transcript):
    ours = {key_of(row): row for row in published_rows()}
    assert {row["matrix"] for row in ours.values()} == set(ORDERS)
    for key, row in transcript.items():
        assert (ours[key]["spar"], str(ours[key]["n_c"]), str(ours[key]["iterations"]).lower()) == (
            float(row["paper spar"]), row["paper n_c"] or "None", row["paper iterations"])


def test_the_rows_for_a_matrix_of_the_paper_come_out_as_published(run_program, shared, transcript, tmp_path):
    shutil.copy(shared / "matrices" / "paper" / "orsirr_2.mtx.gz", tmp_path)
    rows = report_of(run_program("rsai-bench", "paper", tmp_path, "--repeats", 1, "--json"))["rows"]
    assert {key_of(row) for row in rows} == {key for key in transcript if key[2] == "orsirr_2"}
    for row in rows:
        assert row["lmax"] == int(transcript[key_of(row)]["lmax"])
        assert row["ours"]["spar"] == pytest.approx(row["published"]["spar"], rel=0.02)


def test_it_names_what_is_missing_and_permutes_zeros_off_the_diagonal(run_program, tmp_path):
    write(tmp_path / "HB" / "FS_541_3.mtx", banded(541)[::-1])
    write(tmp_path / "sherman1.mtx", banded(30))
    text = run_program("rsai-bench", "paper", tmp_path, "--tables", "4,5", "--repeats", 1).stdout
    assert "Table 4 has none of the matrices" in text and "Table 3" not in text
    assert "30 rows, but the paper's sherman1 has 1000" in text
    assert "zeros in: fs_541_3." in text and "sparse.tamu.edu" in text
    assert set(re.search(r"Not in the folder: (.*)\.", text)[1].split(", ")) == set(ORDERS) - {"fs_541_3"}
    rsai, spai = tables_in(text)[0]
    assert re.fullmatch(r"\d+ \(16\)", rsai["Iterations"]) and spai["spar"].endswith("(1.45)")


def test_the_tables_put_no_limit_on_a_column(run_program, tmp_path):
    n, length = ORDERS["powersim"], 5010
    A = scipy.sparse.identity(n, format="lil")
    A[1:length, 0] = 0.02  # The inverse has the pattern of A.
    write(tmp_path / "powersim.mtx", A.tocsr())
    process = run_program("rsai-bench", "paper", tmp_path, "--tables", "6", "--repeats", 1, "--json")
    [row] = report_of(process)["rows"]
    assert row["ours"]["entries"] == A.nnz and row["ours"]["statistics"]["columns_at_limit"] == 0


def test_a_folder_without_any_of_the_matrices_is_refused(run_program, tmp_path):
    (tmp_path / "ex36.mtx").write_text("not a matrix")
    process = run_program("rsai-bench", "paper", tmp_path)
    assert process.returncode == 2 and "scircuit" in process.stderr and "sparse.tamu.edu" in process.stderr
    assert re.search(r"^Left out: .*ex36", process.stderr, re.MULTILINE)


def test_a_figure_that_cannot_be_drawn_is_refused_with_the_cause(run_program, tmp_path):
    write(tmp_path / "orsirr_2.mtx", scipy.sparse.block_diag([np.ones((2, 2)), banded(884)]))
    process = run_program("rsai-bench", "paper", tmp_path, "--figure", tmp_path / "figure.svg")
    assert process.returncode == 2 and "cannot draw the figure: the matrix is singular" in process.stderr


def test_the_figure_shows_m_beside_the_largest_entries_of_the_inverse(run_program, solve, tmp_path):
    A = banded(886)
    path = write(tmp_path / "in" / "orsirr_2.mtx", A)
    report = report_of(run_program("rsai-bench", "paper", path.parent, "--tables", "2", "--repeats", 1,
                                   "--figure", tmp_path / "figure.svg", "--json"))
    solve(path, "--paper", "--epsilon", 0.2, "--lmax", 15, "--write-m", tmp_path / "M.mtx")
    pattern = scipy.io.mmread(tmp_path / "M.mtx").toarray() != 0
    sizes = abs(np.linalg.inv(A.toarray()))
    best = sizes >= np.sort(sizes, axis=None)[-pattern.sum()]

    images = ElementTree.parse(tmp_path / "figure.svg").findall("{*}image")
    left, right = (pixels_of(image, 886) for image in images)
    assert np.array_equal(left != 0, pattern) and np.array_equal(right != 0, best)
    assert np.array_equal(left == 1, pattern & best)
    assert report["figure"]["share"] == (pattern & best).sum() / pattern.sum()
