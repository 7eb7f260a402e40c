"""Files that Spark reads where they lie give the graph that `import` gives, or are refused."""

import gzip
import json
import os
import subprocess
import sys

import networkx as nx
import numpy as np
import pyarrow as pa
import pyarrow.parquet as pq
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import workbench
from tests.shared import each_expected
from workbench_comparisons.engines.handles import FileGraph
from workbench_comparisons.engines.registry import ENGINES
from workbench_comparisons.engines.scopes import largest_component
from workbench_cypher.measures.engine import Options
from workbench_importers.formats import edge_list
from workbench_importers.formats.content import Content
from workbench_importers.formats.options import ReadOptions
from workbench_importers.sources import read

pytest.importorskip("pyspark")

from workbench_importers.spark.readers.layout import sample_of

slow = pytest.mark.slow
WEDGES = ENGINES["spark-wedges"]
LONG = "".join(f"{i} {i + 1}\n" for i in range(30_000))
"""More lines than the driver looks at."""
CONTACTS = "".join(
    f"{20 * i} {i % 7 + 1100} {i % 11 + 1107}\n{20 * i} 1107 1100\n" for i in range(60_000)
)
NUMBERED = {"0": [0, 1, 2, 3], "1": [*"aabc"], "2": [*"bccd"]}


def written(folder, files):
    """Write the files, and return the path of the only one, or else of their folder."""
    for name, content in files.items():
        if isinstance(content, dict):
            pq.write_table(pa.table(content), folder / name)
        else:
            data = content if isinstance(content, bytes) else content.encode()
            (folder / name).write_bytes(gzip.compress(data) if name.endswith(".gz") else data)
    return folder / name if len(files) == 1 else folder


def assert_as_imported(path, directed=None, scopes=("all",), imported=None):
    whole = read(imported or path, ReadOptions(directed=directed)).graph
    with WEDGES.load(FileGraph(str(path), directed)) as engine:
        for scope in scopes:
            truth = largest_component(whole) if scope == "largest" else whole
            graph = engine.graph(Options(scope))
            assert graph.origin is None
            assert graph.directed == truth.directed
            assert sorted(map(tuple, graph.vertices.collect())) == [*enumerate(truth.ids.tolist())]
            pairs = zip(truth.sources.tolist(), truth.targets.tolist(), strict=True)
            edges = [(source, target) for source, target in pairs if source != target]
            assert sorted(map(tuple, graph.edges.collect())) == edges
            assert (graph.vertex_count, graph.edge_count) == (truth.vertex_count, len(edges))


def case(name, files, *more, quick=False):
    return pytest.param(files, *more, id=name, marks=() if quick else slow)


def extremes(kind):
    return np.array([np.iinfo(kind).min, np.iinfo(kind).max], kind)


READ = [
    case(
        "a spreadsheet's CSV",
        {"e.csv": '\ufeffTo,From,Note\r\n7,007,x\r\n"Lee, ""A""", 7\r\n😀,\uff5e,\r\n9,9\r\n'},
        True,
        quick=True,
    ),
    case(
        "parts with SNAP's header",
        {
            "part-0.gz": "# Directed graph\n10\t9\n9\t-2\n",
            "part-1": "# Directed graph\n9\t10\n% note\n\n-2\t9\n5\t5\n",
            "part-2": "",
            "_SUCCESS": "",
        },
        None,
    ),
    case("Parquet", {"e.parquet": {"w": [1, 2], "dst": [2.0, 3.0], "src": [1, 2]}}, True),
    case("Parquet text", {"e": {"a": ["1", "2", "10"], "b.c": ["2", "10", "10"]}}, None),
    case(
        "Parquet with columns that Spark cannot read",
        {
            "e.parquet": {
                "source": [1, 2],
                "target": [2, 3],
                "seen": pa.array([1, 2], pa.timestamp("ns")),
                "type": pa.array([1, 2], pa.time32("ms")),
                "vector": pa.array([b"\0\x3c", b"\0\x40"], pa.binary(2)).view(pa.float16()),
            }
        },
        None,
    ),
    *(
        case(f"Parquet {one}, {other}", {"e": {"a": extremes(one), "b": extremes(other)}}, True)
        for one, other in [(f"int{bits}", f"uint{bits}") for bits in (8, 16, 32, 64)]
    ),
    case(
        "Parquet categories",
        {"e": {"a": pa.array(["x", "y"]).dictionary_encode(), "b": pa.array([1, 2], pa.float32())}},
        True,
    ),
    case("beyond 64 bits", {"e.txt": "1 9223372036854775808\n2 1\n"}, None),
    case("SNAP, one way", {"e.txt": "# Directed graph\n1 2\n2 1\n2 3\n"}, None),
    case("undirected, by the file", {"out.e": "% sym unweighted\n1 2\n2 3\n"}, True),
    case("directed, by the file", {"out.e": "% asym posweighted\n2 1 5\n2 3 1\n"}, False),
    case("Gephi", {"e.csv": "Source,Target,Type\nb,a,Directed\nb,c,Directed\n"}, None),
    case("NetworkX", {"e.txt": "1 2 {}\n2 3 {'weight': 2}\n"}, None),
    case("a header of other words", {"e.csv": "who;whom\n1;2\n2;3\n"}, None, quick=True),
    case("a header in each part", {"part-0": "src,dst\n1,2\n", "part-1": "src,dst\n2,3"}, None),
    case("a glob's marks in its name", {"e [1]*%20.txt": "1 2\r2 3\r"}, None),
    case("a time in front", {"e.txt": CONTACTS}, True, quick=True),
    case("row numbers in Parquet", {"e.parquet": NUMBERED}, True, quick=True),
    case("R's short header", {"e.txt": '"V1" "V2"\n"1" 5 6\n"2" 6 7\n"3" 7 5\n'}, True),
    case("pandas' index", {"e.csv": ",0,1\n0,0,1\n1,1,2\n2,2,0\n"}, True),
    case("a header in a comment", {"e.txt": "# t i j\n20 1 2\n40 2 3\n"}, True),
    case("semicolons at the ends", {"e.txt": "a b;\nb c ;\nc a\n"}, True),
    case("an empty last cell", {"e.csv": "1,2,5\n2,3,\n3,1,4\n"}, True),
    case("no edges", {"e.txt": "# Graph Workbench edge list: directed\n"}, None),
    case("one late text id", {"e.txt": LONG + "007 7 # agent\n"}, None),
    case("an id that recurs late", {"e.txt": "a b\nc d\n" + LONG + "a 1\n"}, None),
]


@pytest.mark.parametrize(("files", "directed"), READ)
def test_files_are_read_as_import_reads_them(tmp_path, files, directed):
    assert_as_imported(written(tmp_path, files), directed)


REFUSED = [
    case("late", {"e.txt": LONG + "\n17\n18\n"}, r'e.txt, line 30002: .* found "17"', quick=True),
    case(
        "Matrix Market",
        {"e.txt": "%%MatrixMarket matrix coordinate pattern general\n2 2 1\n1 2\n"},
        "e.txt is in the format mtx",
        quick=True,
    ),
    case("null", {"e.parquet": {"a": [1, None], "b": [2, 3]}}, "e.parquet, row 2", quick=True),
    case("fraction", {"e.parquet": {"a": [1.0, 1.5], "b": [2, 3]}}, "e.parquet, row 2"),
    case("inexact", {"e.parquet": {"a": [2.0**53], "b": [2]}}, "e.parquet, row 1"),
    case("lists", {"e.parquet": {"a": [1], "b": [[2, 3]]}}, "ids of the type list"),
    case("typed", {"e": {"source": [1], "target": [2], "Type": ["Mutual"]}}, "row's own"),
    case("no Parquet", {"e.parquet": "1 2\n"}, "as Parquet"),
    case("a matrix", {"e.csv": ",a,b,c\na,0,1,1\nb,1,0,0\nc,1,0,0\n"}, "is a matrix"),
    case(
        "a matrix in Parquet", {"e": {"a": [0, 1, 1], "b": [1, 0, 0], "c": [1, 0, 0]}}, "a matrix"
    ),
    case("vertices", {"e.csv": "1,Ann\n2,Bo\n3,Cy\n1,2\n2,3\n"}, "lists vertices above"),
    case("two readings", {"e.csv": "0,5,2\n1,0,7\n3,4,0\n"}, "can be read as a 3 by 3 matrix"),
    case("Pajek", {"e.txt": "*Vertices 2\n*Edges\n1 2\n"}, "in the format pajek"),
    case("late neighbours", {"e.txt": LONG + "1 2,3\n"}, "line 30001"),
    case("late Latin-1", {"e.txt": LONG.encode() + b"1 caf\xe9\n"}, "line 30001"),
    case("UTF-16", {"e.txt": "1 2\n".encode("utf-16")}, "is in UTF-16"),
    case("hidden", {"_e.txt": "1 2\n"}, "hidden from Spark"),
    case("two id spaces", {"out.e": "% bip\n1 1\n"}, "two spaces of ids"),
    case("header or edge", {"e.txt": "a b\nc d\n" + LONG}, "line 1: cannot tell"),
    case("header or edge, in parts", {"a": "x,y\nc,d\n", "b": "x,y\ne,f\n"}, "cannot tell"),
    case("header again", {"e.txt": "from to\n" + LONG + "from to\n"}, "line 30002"),
    case("no header after all", {"e.txt": "a b\n" + LONG + "a 1\n"}, "line 30002"),
    case("headers differ", {"a": "src,dst\n1,2\n2,3\n", "b": "dst,src\n2,3\n"}, "b, line 1"),
    case("one part headed", {"a": "1,2\n2,3\n3,4\n4,5\n", "b": "x,y\n2,3\n"}, "b, line 1"),
    case("directions differ", {"a": "% sym\n1 2\n", "b": "% asym\n2 3\n"}, "declare different"),
    case("mixed", {"e.csv": "Source,Target,Type\n1,2,Directed\n2,3,Undirected\n"}, "line 3"),
]


@pytest.mark.parametrize(("files", "message"), REFUSED)
def test_what_could_be_misread_is_refused(tmp_path, files, message):
    files = workbench.edge_files(written(tmp_path, files), quiet=True)
    with pytest.raises(workbench.InputError, match=f"(?s){message}.*`workbench import`"):
        files.triangles(engine="spark-wedges")


def test_an_address_needs_no_host():
    with pytest.raises(workbench.InputError, match='No FileSystem for scheme "unknown"'):
        workbench.edge_files("unknown:/edges", quiet=True).triangles(engine="spark-wedges")


@settings(max_examples=150)
@given(
    st.sampled_from([" ", "\t", ",", ";"]),
    st.booleans(),
    st.lists(st.text('1a \t,;"#%{}`\xa0\ufeffé', max_size=3), min_size=2, max_size=3),
)
def test_a_line_beyond_the_sample_is_read_as_import_reads_it_or_refused(mark, headed, cells):
    start = f"source{mark}target\n" * headed + f"1{mark}2\n2{mark}3\n" * 101
    layout = sample_of(Content("e.txt", start.encode()), complete=False).layout
    content = Content("e.txt", (start + mark.join(cells)).encode())
    try:
        ours = [ends for _, ends in layout.edges(content)]
    except workbench.InputError:
        return
    raw = edge_list.read(content, ReadOptions())
    assert ours == list(zip(raw.sources.to_pylist(), raw.targets.to_pylist(), strict=True))


@slow
@pytest.mark.parametrize(
    ("edges", "directed"),
    [
        ("1 1\n8 9\n2 3\n", False),
        ("0 1\n1 5\n5 6\n6 5\n6 3\n3 4\n4 3\n", True),
        ("3 2\n2 1\n", True),
        pytest.param("".join(f"{i} {i + 1}\n" for i in range(40)) + "50 51", False, id="deep"),
        pytest.param(
            "\n".join(nx.generate_edgelist(nx.gnm_random_graph(60, 90, 3, directed=True))),
            True,
            id="random",
        ),
    ],
)
def test_the_largest_component(tmp_path, edges, directed):
    assert_as_imported(written(tmp_path, {"e.txt": edges}), directed, ["largest"])


@slow
def test_ids_and_numbers_translate(tmp_path):
    with WEDGES.load(FileGraph(str(written(tmp_path, {"e.txt": "30 7\n7 100\n"})))) as engine:
        graph = engine.graph(Options())
        assert graph.ids([2, 0, 2]).tolist() == [100, 7, 100]
        assert [graph.number(vertex) for vertex in ("30", 100, "007", 8)] == [1, 2, None, None]


@slow
@pytest.mark.parametrize("output_format", ["edgelist", "parquet"])
def test_a_generated_folder_keeps_its_direction_and_lone_vertices(tmp_path, output_format):
    out = tmp_path / "made"
    arguments = ["generate", "r3mat", "--vertices", "300", "--edges", "200", "--directed"]
    done = command(
        tmp_path, *arguments, "--engine=spark", f"--out={out}", f"--output-format={output_format}"
    )
    assert done.returncode == 0, done.stderr
    assert_as_imported(out)
    assert_as_imported(out / "part-*", imported=out)
    next(out.glob("part-*")).unlink()
    with pytest.raises(workbench.InputError, match="lacks part-"):
        workbench.edge_files(out).triangles(engine="spark-wedges")


@slow
@pytest.mark.parametrize(("file", "values"), each_expected("graphs"))
def test_real_graphs(file, values):
    if values["edges"] > 110_000:
        pytest.skip("too large for a test")
    assert_as_imported(file)


def command(folder, *words):
    environment = os.environ | {"WORKBENCH_HOME": str(folder / "home")}
    line = [sys.executable, "-m", "workbench", *words]
    return subprocess.run(line, capture_output=True, text=True, env=environment, check=False)


@slow
def test_the_command_measures_without_neo4j(tmp_path):
    path = written(tmp_path, {"e.txt": "1 2\n2 3\n3 1\n8 9\n"})
    done = command(
        tmp_path,
        "diameter",
        f"--edge-files={path}",
        "--engine=spark-ahead",
        "--directed",
        "--format=json",
    )
    assert json.loads(done.stdout)["diameter"] == 2
    assert "is not strongly connected" in done.stderr
    assert not (tmp_path / "home" / "managed-neo4j").exists()


@pytest.mark.parametrize(
    ("measure", "how", "message"),
    [
        ("triangles", {}, 'Choose engine="spark-wedges" or "spark-buckets"'),
        ("triangles", {"engine": "neo4j"}, 'Choose engine="spark-wedges" or "spark-buckets"'),
        ("diameter", {"engine": "spark-heda"}, 'engine="spark-ahead" or "spark-fastgdc"'),
        ("stats", {"engine": "spark-ahead"}, "No engine computes stats"),
        ("hop_plot", {"engine": "spark-hadi"}, "Add approximate=True"),
    ],
)
def test_an_engine_that_cannot_names_those_that_can(measure, how, message):
    with pytest.raises(workbench.WorkbenchError, match=message):
        getattr(workbench.edge_files("edges.txt"), measure)(**how)


@slow
@pytest.mark.parametrize(
    ("words", "message"),
    [
        (["--edge-files", "a", "b"], "Put a glob in quotes"),
        (["--edge-files", "a", "--label", "A"], "--label is for data in Neo4j"),
        (["--edge-files", "a", "--per-vertex", "--write-property", "t"], "no nodes to write"),
        (["hdfs:///edges", "--engine", "spark-wedges"], "pass --edge-files hdfs:///edges"),
    ],
)
def test_wrong_usage_starts_nothing(tmp_path, words, message):
    done = command(tmp_path, "triangles", *words)
    assert done.returncode == 2
    assert message in done.stderr
    assert not (tmp_path / "home" / "managed-neo4j").exists()
