"""The text report, progress, --compare, --tune and --report."""

import json
import os
import pty
import re
from html.parser import HTMLParser

import pytest
from cli_support import SMALL, random_matrix, write, write_xml


class Page(HTMLParser):
    def __init__(self, path):
        super().__init__()
        self.elements, self.text = [], ""
        self.feed(path.read_text(encoding="utf-8"))

    def handle_starttag(self, tag, attrs):
        self.elements.append((tag, dict(attrs)))

    def handle_data(self, data):
        self.text += data

    def all(self, name):
        return [attributes for tag, attributes in self.elements if tag == name]


def test_a_piped_run_prints_the_report_and_nothing_else(run_program, solve):
    process = run_program("rsai-solve", *SMALL, ranks=2)
    assert (process.returncode, process.stderr) == (0, "")
    assert f"{solve(*SMALL, ranks=2)['iterations']} iterations of BiCGStab" in process.stdout
    assert process.stdout.count("216 rows") == 1


def test_a_failed_solve_still_prints_its_report_with_advice(run_program):
    process = run_program("rsai-solve", *SMALL, "--paper", "--lmax", 0, "--max-iterations", 1)
    assert process.returncode == 1
    assert all(words in process.stdout for words in ("did not converge", "missed epsilon", "--lmax 5"))


def test_what_belos_prints_stays_out_of_the_json(run_program):
    process = run_program("rsai-solve", *SMALL, "--json", "--set", "Verbosity=127")
    assert json.loads(process.stdout)["converged"] and "Number of Iterations" in process.stderr


@pytest.mark.parametrize("ranks", [1, 2])
def test_a_terminal_shows_progress_and_is_left_clean(solve, ranks):
    screen, terminal = pty.openpty()
    solve(*SMALL, ranks=ranks, stderr=terminal)
    os.write(terminal, b"END")
    shown = b""
    while not shown.endswith(b"END"):
        shown += os.read(screen, 4096)
    os.close(screen)
    os.close(terminal)
    assert b"Setting up RSAI" in shown and b"Solving with BiCGStab" in shown
    assert shown.endswith(b"\r\x1b[KEND")


def test_the_comparison_ends_with_a_verdict_and_draws_every_method_in_one_chart(run_program, solve, tmp_path):
    last_line = run_program("rsai-solve", *SMALL, "--compare").stdout.splitlines()[-1]
    assert re.match(r"Verdict: Use \w+ for .*right-hand side", last_line)

    report = solve(*SMALL, "--compare", "--report", tmp_path / "r.html", ranks=2)
    fastest = min(report["comparison"], key=lambda row: row["setup_seconds"] + row["solve_seconds"])
    assert report["recommendations"][0] == {"method": fastest["method"], "from_right_hand_sides": 1}
    page = Page(tmp_path / "r.html")
    assert report["verdict"] in page.text
    assert [svg["class"] for svg in page.all("svg")].count("convergence") == 1
    assert [len(curve["points"].split()) for curve in page.all("polyline")] == [
        row["iterations"] + 1 for row in report["comparison"]]


def test_the_page_leads_with_the_verdict_and_describes_the_winner(solve, tmp_path):
    # This grid is too large for the direct solver, and of the others only MLRSAI needs so few iterations.
    report = solve("--problem", "reservoir:44", "--compare", "--prec", "Jacobi", "--max-iterations", 13,
                   "--time-limit", 0, "--report", tmp_path / "r.html")
    winner, = (row for row in report["comparison"] if row["converged"])
    page = (tmp_path / "r.html").read_text()
    assert page.index(report["verdict"]) < page.index("<table")
    assert "<th>Preconditioner</th><td>MLRSAI" in page and "What happened to JACOBI" in page
    assert all(f"<td>{level['rows']}</td>" in page for level in winner["levels"])


def test_a_quick_curve_gets_room_beside_a_slow_one(solve, tmp_path):
    report = solve("--problem", "recirculation:60", "--compare", "--report", tmp_path / "r.html")
    counts = [row["iterations"] for row in report["comparison"]]
    ends = [float(curve["points"].split()[-1].split(",")[0]) - 60
            for curve in Page(tmp_path / "r.html").all("polyline")]
    mlrsai = [row["method"] for row in report["comparison"]].index("MLRSAI")
    assert counts[mlrsai] < max(counts) / 10 and ends[mlrsai] > max(ends) / 4


@pytest.mark.parametrize("key", ["psai: max column entries", "Max Column Entries"])
def test_the_users_settings_win_over_those_of_the_comparison(solve, tmp_path, key):
    file = write_xml(tmp_path / "s.xml", {key: 2, "fact: ilut level-of-fill": 3})
    rows = {row["method"]: row for row in solve(*SMALL, "--compare", "--xml", file)["comparison"]}
    assert rows["PSAI"]["parameters"] == {"psai: max column entries": 2}
    assert rows["ILUT"]["parameters"] == {"fact: ilut level-of-fill": 3}


def test_the_json_has_every_field_of_the_statistics(solve, request):
    header = (request.path.parents[2] / "include" / "Ifpack2RSAI_Statistics.hpp").read_text()
    fields = re.findall(r"^  (?!static|struct|/)\S[^=;]* (\w+)(?: = \w+|{})?;", header, re.MULTILINE)
    in_snake_case = {re.sub("([A-Z])", r"_\1", field).lower() for field in fields}
    assert set(solve(*SMALL)["statistics"]) == in_snake_case


@pytest.mark.parametrize("ranks", [1, 3])
def test_tuning_writes_a_winner_that_can_be_read_back(solve, tmp_path, ranks):
    report = solve(*SMALL, "--tune", tmp_path / "best.xml", "--right-hand-sides", 50, ranks=ranks)
    trials = report["tuning"]
    assert 3 <= len({str(sorted(trial["parameters"].items())) for trial in trials}) == len(trials) <= 16

    def cost(trial):
        return trial["setup_seconds"] + 50 * trial["solve_seconds"]

    winner = next(trial for trial in trials if trial["parameters"] == report["parameters"])
    assert winner["converged"] and cost(winner) <= cost(trials[0])
    again = solve(*SMALL, "--xml", tmp_path / "best.xml", ranks=ranks)
    assert all(again[key] == winner[key] for key in ("parameters", "spar", "iterations"))
    assert not again["notes"]


def test_tuning_writes_nothing_where_nothing_converges(solve, tmp_path):
    report = solve(*SMALL, "--tune", tmp_path / "best.xml", "--max-iterations", 0)
    assert not report["converged"] and not os.listdir(tmp_path)


@pytest.mark.parametrize("ranks", [1, 3])
def test_the_page_pictures_the_matrix_and_the_solve(solve, tmp_path, ranks):
    A = random_matrix()
    report = solve(write(tmp_path / "A.mtx", A), "--report", tmp_path / "r.html", ranks=ranks)
    page = Page(tmp_path / "r.html")
    kinds = [svg["class"] for svg in page.all("svg")]
    assert kinds == ["pattern", "pattern", "convergence", "histogram", "times"]
    assert len(page.all("polyline")[0]["points"].split()) == report["iterations"] + 1
    picture_of_a = (tmp_path / "r.html").read_text().split("<svg")[1]
    cells = {(int(row), int(column) + k) for column, row, length in
             re.findall(r"M(\d+) (\d+)h(\d+)", picture_of_a) for k in range(int(length))}
    assert cells == set(zip(*A.nonzero()))


def test_names_and_comments_stay_text_on_the_page(solve, tmp_path):
    name, comment = "<img src=x> & 'co\".mtx", "</pre><script>alert(1)</script> &lt; café"
    (tmp_path / name).write_text(
        f"%%MatrixMarket matrix coordinate real general\n%{comment}\n1 1 1\n1 1 2.0\n", encoding="utf-8")
    assert solve(name, "--report", "r.html", cwd=tmp_path)["matrix"] == name
    page = Page(tmp_path / "r.html")
    assert name in page.text and comment in page.text
    assert not page.all("script") and not any({"src", "href"} & set(a) for _, a in page.elements)


def test_the_page_does_not_grow_with_the_matrix_or_the_iterations(solve, tmp_path):
    report = solve(write(tmp_path / "A.mtx", random_matrix(3000)), "--prec", "RELAXATION",
                   "--set", "relaxation: damping factor=1e-4", "--solver", "Fixed Point",
                   "--max-iterations", 3000, "--report", tmp_path / "r.html")
    assert report["iterations"] == 3000
    assert 300 <= len(Page(tmp_path / "r.html").all("polyline")[0]["points"].split()) <= 601
    assert (tmp_path / "r.html").stat().st_size < 200_000
