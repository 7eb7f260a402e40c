"""Per-vertex results in pandas, NumPy, Arrow and Polars: the values by vertex, or an error."""

import copy
import dataclasses
import pickle
import sys
from collections.abc import Mapping

import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from workbench import Hop, HopPlot, UnsupportedError, VertexTriangles, VertexValues
from workbench_cypher.measures.results import vertex_values

SCORES = st.floats(0, 1)
DICTIONARIES = st.dictionaries(st.integers(-(2**40), 2**40), SCORES, min_size=1) | st.dictionaries(
    st.text("ab é,7"), SCORES, min_size=1
)
BOTH_KINDS = pytest.mark.parametrize("values", [{1: 7.0, 2: 8.0}, {"a": 7.0, "b": 8.0}], ids=str)


def result_of(values):
    ids = sorted(values)
    return vertex_values(ids, [values[vertex] for vertex in ids], float)


@settings(max_examples=30)
@given(DICTIONARIES)
def test_pandas_gets_the_values_by_vertex(values):
    result = result_of(values)
    frame = pd.DataFrame({"other": 0}, index=sorted(values, reverse=True))
    filled = frame.copy()
    filled["e"] = result
    columns = [
        pd.DataFrame({"e": result})["e"],
        pd.DataFrame({"other": frame["other"], "e": result})["e"],
        pd.Series(result),
        filled["e"],
        frame.assign(e=result)["e"],
        frame.index.to_series().map(result),
        result.to_pandas(),
    ]
    assert [column.to_dict() for column in columns] == [values] * len(columns)


def test_results_of_different_vertices_are_aligned():
    frame = pd.DataFrame({"a": result_of({1: 5, 2: 6}), "b": result_of({2: 7, 3: 8})})
    assert frame.fillna(-1).to_dict("index") == {
        1: {"a": 5, "b": -1},
        2: {"a": 6, "b": 7},
        3: {"a": -1, "b": 8},
    }


@BOTH_KINDS
@pytest.mark.parametrize("convert", [np.array, np.mean, pa.array, pd.Index])
def test_a_result_is_no_array(values, convert):
    with pytest.raises(TypeError, match=r"to_pandas\(\)"):
        convert(result_of(values))


@BOTH_KINDS
def test_what_cannot_hold_a_mapping_refuses_it(values):
    result = result_of(values)
    with pytest.raises(ValueError, match="index"):
        pd.DataFrame(result)
    with pytest.raises(TypeError):
        pl.Series(result)


def test_polars_treats_a_result_as_a_dictionary():
    values = {"a": 7.0, "b": 8.0}
    result = result_of(values)
    assert pl.DataFrame({"e": result}).equals(pl.DataFrame({"e": values}))
    assert pl.Series(["b", "a"]).replace_strict(result).to_list() == [8, 7]
    frame = pl.DataFrame(list(result.items()), schema=["vertex", "value"], orient="row")
    assert frame.rows() == list(values.items())


@BOTH_KINDS
def test_a_result_is_still_a_read_only_mapping_that_can_be_copied(values):
    result = result_of(values)
    assert isinstance(result, Mapping)
    with pytest.raises(TypeError):
        result[1] = 0
    fields = dataclasses.asdict(VertexTriangles(result, result))
    for other in pickle.loads(pickle.dumps(result)), copy.deepcopy(result), fields["triangles"]:
        assert type(other) is VertexValues
        assert other == values
        assert [array.tolist() for array in other.to_numpy()] == [[*values], [*values.values()]]


def test_a_large_result_is_shown_and_converted_without_a_dictionary():
    result = VertexValues(np.arange(10**6), np.arange(10**6) * 2)
    assert repr(result).endswith("9: 18, … 999,990 more}")
    assert "The first 10 of 1,000,000 rows." in result._repr_html_()
    assert result.to_pandas()[999_999] == 1_999_998
    assert "_by_vertex" not in vars(result)


def test_changing_the_series_leaves_the_result():
    result = result_of({1: 7})
    series = result.to_pandas()
    series[1] = 0
    assert (series.index.name, result[1]) == ("vertex", 7)


def test_triangles_and_hop_plots_convert():
    triangles = VertexTriangles(vertex_values(["a"], [3]), result_of({"a": 0.5})).to_pandas()
    assert triangles.to_dict("index") == {"a": {"triangles": 3, "clustering": 0.5}}
    pairs = HopPlot(6, 1.3, 1.7, [Hop(1, 4), Hop(2, 2)], None).to_pandas()
    assert (pairs.index.name, pairs.name, pairs.to_dict()) == ("distance", "pairs", {1: 4, 2: 2})


def test_without_pandas_the_error_names_the_extra(monkeypatch):
    monkeypatch.setitem(sys.modules, "pandas", None)
    with pytest.raises(UnsupportedError, match=r"\[pandas\]"):
        result_of({1: 7}).to_pandas()
