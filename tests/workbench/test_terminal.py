"""What commands show in a real terminal of 80 columns, held against what they write to a pipe."""

import os
import re
import shlex
import struct
import sys
from collections import Counter
from concurrent.futures import ThreadPoolExecutor

import networkx as nx
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from rich.cells import cell_len

from tests.manual.reference import commands
from workbench.api.terminal import TerminalProgress
from workbench.api.wrapping import wrap
from workbench.cli.output import Format, print_record, print_rows

termios = pytest.importorskip("termios", reason="Windows has no pseudo-terminals.")
fcntl = pytest.importorskip("fcntl")

WIDTH = 80
ELEMENT_ID = "4:dad0099a-c2e9-45f6-842c-c7c0fce0c846:1234"


def _read_all(descriptor):
    chunks = []
    try:
        while chunk := os.read(descriptor, 2**16):
            chunks.append(chunk)
    except OSError:  # On Linux, this is the end of the output.
        pass
    return b"".join(chunks).decode()


def on_terminal(work):
    """Return the lines that `work` prints while its output and its errors go to a terminal."""
    master, slave = os.openpty()
    fcntl.ioctl(slave, termios.TIOCSWINSZ, struct.pack("HHHH", 24, WIDTH, 0, 0))
    size = os.get_terminal_size(slave)
    with ThreadPoolExecutor(1) as pool:
        reading = pool.submit(_read_all, master)
        with (
            os.fdopen(slave, "w", encoding="utf-8") as terminal,
            pytest.MonkeyPatch.context() as patch,
        ):
            patch.delenv("COLUMNS", raising=False)
            patch.setenv("TERM", "xterm")
            # Rich asks the descriptors 0 to 2, which pytest has taken.
            patch.setattr(os, "get_terminal_size", lambda *_: size)
            patch.setattr(sys, "stdout", terminal)
            patch.setattr(sys, "stderr", terminal)
            work()
        output = reading.result()
    os.close(master)
    # A progress bar erases its line.
    lines = [re.split(r"\x1b\[2K", line)[-1] for line in output.split("\r\n")]
    return [re.sub(r"\x1b\[[\d;?]*\w|\r", "", line) for line in lines if "━" not in line][:-1]


def rows_of(lines):
    """Return the rows of the screen, as the terminal wraps the lines at its edge."""
    return [line[at : at + WIDTH] for line in lines for at in range(0, len(line), WIDTH)]


def words(lines):
    """Return each word that fits a row of the screen, except rules, and how often it occurs."""
    found = (word for line in lines for word in line.split())
    return Counter(word for word in found if len(word) <= WIDTH and word.strip("─"))


def assert_whole_words(shown, piped):
    assert words(piped.splitlines()), "The command printed nothing."
    assert words(piped.splitlines()) - words(rows_of(shown)) == Counter(), "\n".join(shown)


@pytest.fixture
def check(cli):
    """Run a command on a terminal and into a pipe, and return the lines on the terminal."""

    def run(*arguments):
        shown = on_terminal(lambda: cli(*arguments))
        piped = cli(*arguments)
        assert_whole_words(shown, piped.out + piped.err)
        return shown

    return run


def test_the_help_of_every_command_fits_and_its_example_can_be_pasted(check):
    for path, command, _ in [((), None, None), (("server",), None, None), *commands()]:
        shown = check(*path, "--help")
        examples = [line.removeprefix("Example:") for line in shown if " workbench " in line]
        assert [line for line in shown if len(line) > WIDTH and line not in examples] == []
        if command:
            flags = {flag for p in command.params for flag in p.opts if flag.startswith("--")}
            assert flags <= set(words(shown))
            for example in re.findall("^Example: (.*)", command.help, re.MULTILINE):
                assert example.split() in [line.split() for line in examples]


@pytest.mark.parametrize(
    "arguments",
    [
        ["engines"],
        ["datasets"],
        ["import", "--weight", "km"],
        ["list", "--format", "/a/long/" + "path-" * 14],
        ["server", "begin"],
        ["diameter", "graph", "--weight-property", "km"],
    ],
    ids=" ".join,
)
def test_no_word_is_broken(check, arguments):
    assert max(map(len, check(*arguments))) <= WIDTH + 1


def test_a_usage_error_gives_its_cause_and_then_its_remedy(cli):
    outcome = cli("server", "logs", "--lines", "many")
    cause, remedy = outcome.err.splitlines()
    assert (outcome.code, outcome.out) == (2, "")
    assert "--lines" in cause
    assert remedy == "See `workbench server logs --help`."


def test_doctor_keeps_a_long_path_whole(cli, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr("workbench.cli.doctor.home", lambda: type(tmp_path)("h" * 75))
    monkeypatch.setattr("workbench.cli.doctor._check_maven", lambda: "Maven, which is slow")
    assert "h" * 75 + "," in words(rows_of(on_terminal(lambda: cli("doctor"))))


@pytest.mark.parametrize("length", [28, 70])
def test_a_label_stays_whole_in_the_import_summary_and_the_list(
    check, bench, tmp_path, name, length
):
    name = f"{name} of roads ".ljust(length, "x")
    nx.write_edgelist(nx.path_graph(3), tmp_path / "g.txt", data=False)
    try:
        summary = check("import", tmp_path / "g.txt", "--name", name, "--replace")
        label = bench.graph(name).info().label
        for shown in (summary, check("list")):
            assert any(name in row for row in rows_of(shown))
            assert label in words(rows_of(shown))
    finally:
        bench.drop(name)


def test_a_wide_result_of_a_query_repeats_its_first_column(check, address):
    columns = ", ".join(f"1.0 / {n} + i AS measure{n}" for n in range(3, 12))
    query = f"UNWIND [1, 2] AS i RETURN '{ELEMENT_ID}' + i AS id, 'Jon Snow' AS name, {columns}"
    shown = check("query", query)
    assert max(map(len, shown)) <= WIDTH
    (row,) = (line for line in shown if "2.090909091" in line)
    assert row.startswith(f"{ELEMENT_ID}2")


def test_the_caret_stays_under_the_mistake(check, address):
    shown = check("query", "UNWIND range(1, 9) AS n " * 4 + "RETRUN n")
    (caret,) = (number for number, line in enumerate(shown) if line.strip() == "^")
    assert shown[caret - 1][shown[caret].index("^") :].startswith("RETRUN")


def test_the_summary_of_a_comparison_fits(cli, tmp_path):
    source = "watts-strogatz:vertices=30,neighbors=4,rewire=0.123456789"
    options = ["--engines", "networkx", "--measures", "clustering,hop-plot", "--runs", 1]
    cli("compare", source, *options, "--warm-ups", 0, "--out", tmp_path)
    shown = on_terminal(lambda: cli("compare", "--resume", "--out", tmp_path))
    assert_whole_words(shown, cli("compare", "--resume", "--out", tmp_path).out)


@pytest.mark.parametrize("lead", ["To carry on: ", "Carry on with this command:\n  ", "Run `"])
def test_a_long_command_can_be_pasted_and_is_shown_in_whole_words(lead, capsys):
    command = ["workbench", "compare", "--out", "/my  own/" + "folder " * 6, "--weight-column", "k"]
    command += ["--data", "/" + "d" * 40, "--resume"]
    message = lead + shlex.join(command) + "`." * lead.endswith("`")
    shown = on_terminal(lambda: TerminalProgress().note(message))
    assert shlex.split(shown[-1].strip("`.")) == command
    assert_whole_words(shown, message)
    TerminalProgress().note(message)
    assert capsys.readouterr().err == message + "\n"


def test_indented_cypher_keeps_its_lines_and_its_strings():
    cypher = "  MATCH (a:Person {name: 'Jon  Snow'})-[:ACTED_IN]->(:Movie)<-[:ACTED_IN]-(b) " * 2
    _, line = wrap(f"Try this query:\n{cypher}RETURN a", WIDTH).split("\n")
    assert line.count("'Jon  Snow'") == 2
    assert_whole_words([line], f"{cypher}RETURN a")


WORDS = st.text("ab-/,'\"`", min_size=1, max_size=12) | st.text("xy", min_size=30, max_size=80)
TEXTS = st.lists(WORDS, min_size=1, max_size=8).map(" ".join)


@settings(max_examples=60)
@given(TEXTS | st.lists(st.just("漢字" * 9), min_size=1).map(" ".join))
def test_prose_keeps_its_words_in_order_and_fits(text):
    text = text.replace("`", "c")
    lines = wrap(text, WIDTH).split("\n")
    assert " ".join(lines) == text
    assert max(map(cell_len, lines)) <= WIDTH


@settings(max_examples=60)
@given(st.integers(1, 7).flatmap(lambda n: st.lists(st.tuples(*[TEXTS] * n), max_size=3)))
def test_any_table_and_any_record_shows_every_word_whole(rows):
    columns = [f"column_{number}" for number in range(len(rows[0]) if rows else 30)]
    shown = on_terminal(lambda: print_rows(columns, rows, Format.TABLE))
    assert max(map(len, shown)) <= WIDTH
    assert_whole_words(shown, " ".join(["column", *(cell for row in rows for cell in row)]))
    for row in rows:
        record = dict(zip(columns, row, strict=True))
        shown = on_terminal(lambda record=record: print_record(record, Format.TABLE))
        assert_whole_words(shown, " ".join(row))


def test_a_list_is_broken_between_its_items_and_a_pipe_gets_one_line(capsys):
    path = [f"Jon Snow the {number}th" for number in range(4, 20)]
    shown = on_terminal(lambda: print_record({"path": path}, Format.TABLE))
    assert all(any(name in row for row in rows_of(shown)) for name in path)
    print_record({"path": path}, Format.TABLE)
    assert capsys.readouterr().out == f"path  {' → '.join(path)}\n"
