"""Errors and notes in Python name keywords, and their tracebacks end at the caller's line."""

import ast
import doctest
import inspect
import pickle
import re
import traceback
import typing

import pytest
from hypothesis import given
from hypothesis import strategies as st

import workbench
from tests.manual.reference import commands
from tests.shared import PROJECT
from workbench.api import keywords
from workbench.api.keywords import SWITCHES, VALUED, with_keywords
from workbench_cypher.engines.procedures import ProcedureEngine

FLAGS = {"--uri", "--user", "--database"} | {
    flag
    for _, command, _ in commands()
    for parameter in command.params
    for flag in (*parameter.opts, *parameter.secondary_opts)
    if flag.startswith("--")
}
# Only commands reach the code that names these: Python starts no server with sizes of its own.
ONLY_IN_COMMANDS = {"--heap", "--page-cache", "--favorites"}
SHELL_COMMAND = re.compile(r"`[^`]*`|(^|: )(workbench|neo4j-admin) .*")


def python_strings(path):
    """Each string but the docstrings, with X for what an f-string fills in."""
    skipped = set()
    for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
        if isinstance(node, ast.Expr):
            skipped.add(node.value)
        elif isinstance(node, ast.JoinedStr):
            skipped.update(node.values)
            yield "".join(p.value if type(p) is ast.Constant else "X" for p in node.values)
        elif isinstance(node, ast.Constant) and isinstance(node.value, str) and node not in skipped:
            yield node.value


def source_messages():
    """Each string that may reach a caller in Python, and that holds a flag of ours."""
    folders = "workbench/api", "workbench/networkx", "cypher", "importers", "comparisons"
    for path in sorted(path for folder in folders for path in (PROJECT / folder).rglob("*.py")):
        if path.name != "keywords.py" and re.search("--[a-z]", path.read_text(encoding="utf-8")):
            yield from filter(flags_in, python_strings(path))
    for path in sorted((PROJECT / "cypher/plugin/src/main").rglob("*.java")):
        strings = re.findall(r'"((?:[^"\\\n]|\\.)*)"', path.read_text(encoding="utf-8"))
        yield from filter(flags_in, (text.replace("\\n", "\n") for text in strings))


def flags_in(text):
    found = re.findall(r"--[a-z][a-z-]*(?![a-z=-])", SHELL_COMMAND.sub("", text))
    return FLAGS.intersection(found) - ONLY_IN_COMMANDS


def test_no_message_in_the_source_keeps_a_flag():
    messages = list(source_messages())
    assert len(messages) > 100
    remedy = "Add the flag to a table in workbench/api/keywords.py."
    assert [text for text in messages if flags_in(with_keywords(text))] == [], remedy


def test_every_keyword_is_one_of_the_api():
    functions = [workbench.connect, workbench.edge_files]
    for kind in workbench.Workbench, workbench.Graph:
        functions += [f for name, f in inspect.getmembers(kind, callable) if name[0] != "_"]
    known = {}
    for parameter in (p for f in functions for p in inspect.signature(f).parameters.values()):
        if typing.get_origin(parameter.annotation) is typing.Unpack:
            known |= typing.get_args(parameter.annotation)[0].__annotations__
        else:
            known[parameter.name] = parameter.annotation
    assert VALUED - set(known) == set()
    assert [name for name in SWITCHES if "bool" not in str(known.get(name))] == []


@pytest.mark.parametrize(
    ("message", "reworded"),
    [
        ("Name it with --weight-column.", "Name it with weight_column=."),
        ("Pass --replace, or --scope largest.", 'Pass replace=True, or scope="largest".'),
        ("Pass --header or --no-header.", "Pass header=True or header=False."),
        ("Pass --input-format or --encoding.", "Pass input_format= or encoding=."),
        ("Choose --engine x or b-c; or wait.", 'Choose engine="x" or "b-c"; or wait.'),
        ("Pass --edges from 0 to 6.", "Pass edges= from 0 to 6."),
        ("Pass --input-format csv --source-column 1", 'Pass input_format="csv", source_column=1'),
        ("Like --quadrants 0.5/0.2/0.2/0.1.", "Like quadrants=(0.5, 0.2, 0.2, 0.1)."),
        ("Try --query 'MATCH (a)--(b) --force'.", 'Try query="MATCH (a)--(b) --force".'),
        ("Add --label film --label 'A b', or wait.", 'Add label=["film", "A b"], or wait.'),
        ("As in --param NAME=VALUE.", 'As in parameters={"NAME": VALUE}.'),
    ],
)
def test_flags_become_keywords(message, reworded):
    assert with_keywords(message) == reworded


@pytest.mark.parametrize(
    "message",
    [
        "Run `workbench server start --heap 4g`, or `workbench import a --replace`.",
        "To carry on: workbench compare --out report --resume",
        'Line 3: found "a --replace b"',
        "There is no file a--replace, ./--replace or --replace.csv.",
        "a.csv has no such column. It has: from, --header",
        "Unrecognized option: --add-opens",
    ],
)
def test_what_a_message_quotes_stays(message):
    assert with_keywords(message) == message


@given(st.lists(st.sampled_from([*sorted(FLAGS), " ", " ", '"', "`", "'", "x", ": "])).map("".join))
def test_an_argument_stays_as_it_was_given(text):
    message = f'There is no vertex "{text} --force".\nPass --replace.'
    reworded = with_keywords(message, user_texts=[f"{text} --force"])
    assert reworded == message.removesuffix("--replace.") + "replace=True."


def test_the_example_in_the_docstring():
    assert tuple(doctest.testmod(keywords)) == (0, 1)


def test_python_names_keywords_and_the_command_names_flags(bench, cli, name, tmp_path):
    file = tmp_path / "edges.txt"
    file.write_text("1 2\n", encoding="utf-8")
    graph = bench.import_graph(file, name=name)
    with pytest.raises(workbench.ConflictError, match="Pass replace=True to replace it"):
        bench.import_graph(file, name=name)
    assert "--weight-column and --replace" in cli("diameter", name, "--weighted").err
    with pytest.raises(workbench.InputError, match="weight_column= and replace=True"):
        graph.diameter(weighted=True)
    with pytest.raises(workbench.InputError, match=r"query\(cypher, NAME=VALUE\)"):
        bench.query("RETURN $missing")
    with pytest.raises(workbench.UsageError, match="Add uri="):
        workbench.connect(user="ada")
    with pytest.raises(workbench.UsageError, match='Choose engine="spark'):
        workbench.edge_files(file).triangles()


def test_a_file_that_is_named_like_a_flag_keeps_its_name(bench, tmp_path):
    file = tmp_path / "made with --header on.txt"
    file.write_text("1 2\n", encoding="utf-8")
    with pytest.raises(workbench.InputError, match=r"with --header on has no.*\n.* weight_column="):
        bench.read_graph(file).diameter(weighted=True)


def test_notes_name_keywords(tmp_path, capsys):
    file = tmp_path / "ratings.csv"
    file.write_text("user,movie\n1,2\n2,3\n", encoding="utf-8")
    workbench.connect(lazy=True).read_graph(file)
    assert "pass bipartite=True" in capsys.readouterr().err


def test_a_mistyped_vertex_has_a_short_traceback(bench):
    with pytest.raises(workbench.NotFoundError, match='"--scope"') as raised:
        bench.read_graph([("a", "b")]).path("a", "--scope")
    error = raised.value
    assert [frame.filename for frame in traceback.extract_tb(error.__traceback__)] == [__file__]
    assert len("".join(traceback.format_exception(error)).splitlines()) < 10
    assert str(pickle.loads(pickle.dumps(error))) == str(error)


def test_the_drivers_error_is_kept_but_not_printed(bench):
    with pytest.raises(workbench.InputError) as raised:
        bench.query("RETURN nothing")
    assert raised.value.__context__ is not None
    assert len("".join(traceback.format_exception(raised.value)).splitlines()) < 12


def test_a_fault_keeps_its_traceback(bench, monkeypatch):
    monkeypatch.setattr(ProcedureEngine, "diameter", lambda *arguments: 1 / 0)
    with pytest.raises(ZeroDivisionError) as raised:
        bench.read_graph([("a", "b")]).diameter()
    assert "diameter" in [frame.name for frame in traceback.extract_tb(raised.tb)]
