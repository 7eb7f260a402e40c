"""The JSON fields and CSV headings that the commands print, found by running them.

The commands run in a folder that `write_samples` has filled, with its graph stored as `sample`.
"""

import csv
import json
from pathlib import Path

import networkx as nx
import openpyxl
import pyarrow
import pyarrow.parquet
import pytest

from tests.compatibility.surface import columns, json_fields
from tests.compatibility.surface.commands import every_command

_EDGES = [(1, 2, 1.5), (2, 3, 2.5), (1, 3, 1.0), (3, 4, 2.0), (4, 5, 1.0), (5, 6, 3.0)]
_TEXTS = {
    "sample.csv": "source,target,weight\n" + "".join(f"{a},{b},{w}\n" for a, b, w in _EDGES),
    "sample.txt": "1 2\n2 3\n",
    "sample.adjlist": "1 2 3\n2 3\n",
    "sample.heda": "1\t2,3\n2\t1,3\n3\t1,2\n",
    "sample.mtx": "%%MatrixMarket matrix coordinate pattern symmetric\n2 2 1\n2 1\n",
    "sample.gr": "p sp 2 1\na 1 2 5\n",
    "sample.metis": "2 1\n2\n1\n",
    "sample.net": "*Vertices 2\n*Edges\n1 2\n",
    "sample-parts/part-00000": "1 2\n2 3\n",
}
_PREVIEWED = (*_TEXTS, *(f"sample.{end}" for end in ("graphml", "gexf", "gml", "parquet", "xlsx")))

# A command line names its lines in the list, so none of these may be reworded.
_VARIANTS = (
    "import sample.csv --replace",
    *(f"import {file.partition('/')[0]} --dry-run" for file in _PREVIEWED),
    "generate gnm --vertices 9 --edges 9 --out made.txt",
    "generate r3mat --vertices 99 --seed 1 --out made.txt",
    "list",
    "datasets",
    "stats sample",
    "eccentricity sample",
    "eccentricity sample --vertex 1",
    "eccentricity sample --center",
    "eccentricity sample --periphery",
    "radius sample",
    "radius sample --timeout 99",
    "diameter sample",
    "diameter sample --timeout 99",
    "path sample 1 6",
    "path sample 1 6 --all",
    "distances sample --from 1",
    "hop-plot sample",
    "hop-plot sample --approximate --samples 3",
    "triangles sample",
    "triangles sample --per-vertex",
    "clustering sample",
    "components sample",
    "components sample --strong",
    "centrality sample pagerank",
    "centrality sample betweenness --samples 3",
    "table sample",
    "table sample --measures triangles,clustering,component,harmonic --top 2",
    "query --file sample.cypher",
    "server start",
    "server status",
    "server sync",
    "server credentials",
)
# Which of their fields are null depends on the machine, or on the moment.
_UNTYPED = ("engines", "doctor", "radius sample --timeout 1e-9", "diameter sample --timeout 1e-9")

_QUERY = """
MATCH route = (node:Graph_sample {id: 1})-[relationship]->({id: 2})
RETURN node, relationship, route
"""


def write_samples():
    for file, text in (_TEXTS | {"sample.cypher": _QUERY}).items():
        Path(file).parent.mkdir(exist_ok=True)
        Path(file).write_text(text)
    graph = nx.Graph()
    graph.add_weighted_edges_from(_EDGES)
    nx.write_graphml(graph, "sample.graphml")
    nx.write_gexf(graph, "sample.gexf")
    nx.write_gml(graph, "sample.gml")
    pyarrow.parquet.write_table(pyarrow.table({"source": [1], "target": [2]}), "sample.parquet")
    workbook = openpyxl.Workbook()
    workbook.active.append(["source", "target"])
    workbook.active.append([1, 2])
    workbook.save("sample.xlsx")


def outputs(cli):
    for words, command in every_command():
        if any("--format" in parameter.opts for parameter in command.params):
            name = " ".join(words)
            tried = any(f"{line} ".startswith(f"{name} ") for line in _VARIANTS + _UNTYPED)
            assert tried, f"`{name}` prints JSON and CSV. Add it to the variants in {__file__}."
    for line in _VARIANTS + _UNTYPED:
        yield from _printed(cli, "output", line, typed=line not in _UNTYPED)

    login = cli("server", "credentials", "--format", "json").json
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("NEO4J_URI", login["uri"])
        patch.setenv("NEO4J_PASSWORD", login["password"])
        yield from _printed(cli, "output", "server status", "own server")
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("WORKBENCH_HOME", "unused-home")
        yield from _printed(cli, "output", "server status", "stopped")


def generated_outputs(cli):
    """Of the generators that store their graph, which is slow beside the other commands."""
    for model in ("gnm --vertices 9 --edges 9", "r3mat --vertices 99 --seed 1"):
        yield from _printed(cli, "generated", f"generate {model} --name sample-made --replace")


def replica_outputs(cli):
    """In a home of several members."""
    assert cli("import", "sample.csv").code == 0
    for line in ("server start", "server status", "server credentials"):
        yield from _printed(cli, "replicas", line)
    login = cli("server", "credentials", "--format", "json").json
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("NEO4J_PASSWORD", login["password"])
        assert cli("--uri", login["uris"][-1], "drop", "sample").code == 0
        yield from _printed(cli, "replicas", "server sync")  # It has a copy to repair.
        patch.setenv("NEO4J_URI", ",".join(login["uris"]))
        yield from _printed(cli, "replicas", "server status", "own servers")
    assert cli("drop", "sample").code == 0


def spark_outputs(cli):
    generate = "generate r3mat --vertices 99 --seed 1 --engine spark --replace"
    for line in (f"{generate} --name sample-made", f"{generate} --out parts"):
        yield from _printed(cli, "spark", line)
    manifest = json.loads(Path("parts/_workbench.json").read_text())
    manifest["parts"].clear()  # Its keys are the names that Spark gave the parts.
    yield from json_fields("spark _workbench.json", manifest)


def _printed(cli, section, line, case=None, *, typed=True):
    subject = f"{section} `{line}`" + (f" ({case})" if case else "")
    printed = {}
    for output in ("json", "csv"):
        outcome = cli(*line.split(), "--format", output)
        # `doctor` fails on a machine that is short of disk or memory, and prints the same fields.
        assert outcome.code == 0 or (line, outcome.code) == ("doctor", 1), f"{line}: {outcome.err}"
        printed[output] = outcome.out
    document = json.loads(printed["json"])
    yield f"{subject} json: {'array' if isinstance(document, list) else 'object'}"
    yield from json_fields(f"{subject} json", document, typed=typed)
    yield from columns(f"{subject} csv", next(csv.reader(printed["csv"].splitlines())))
