"""The sentence that opens a report, and the targets, against ratios worked out by hand."""

import pytest

from tests.comparisons.report.synthetic import cell, default, results
from workbench_comparisons.experiment import Target
from workbench_comparisons.report import finding
from workbench_comparisons.report.formatting import format_duration, format_ratio
from workbench_comparisons.report.grid import Grid
from workbench_comparisons.report.headline import waiting_times
from workbench_comparisons.report.sections.times import targets
from workbench_comparisons.results import Disagreement, Sample, Verification
from workbench_comparisons.targets import outcomes

SAMPLE = Sample(10, 100)


@pytest.mark.parametrize(
    ("cells", "expected"),
    [
        ([("neo4j", 2), ("networkx", 50)], "neo4j was 25x faster than networkx at diameter"),
        ([("neo4j", 6), ("networkx", 2)], "neo4j was 3x slower than networkx at diameter"),
        ([("neo4j", 2), ("networkx", "timed out")], "neo4j was over 60x faster than networkx"),
        ([("neo4j", "timed out"), ("networkx", 2)], "neo4j was over 60x slower than networkx"),
        ([("networkx", 8), ("igraph", 2)], "igraph was 4x faster than networkx"),
        ([("neo4j", 1), ("igraph", 2)], "neo4j was 2x faster than igraph"),
        ([("neo4j", 2), ("networkx", 8), ("igraph", 1)], "the fastest of 3 engines in 0 of 1"),
        ([("neo4j", "failed"), ("networkx", 2)], "networkx took 2\xa0s"),
        ([("neo4j", "failed")], "No engine finished"),
        ([], "No engine finished"),
    ],
)
def test_the_finding(cells, expected):
    sentence = finding(results(*(cell(*each) for each in cells)))
    assert expected in sentence.replace("\N{MULTIPLICATION SIGN}", "x")


def test_the_finding_states_its_caveats():
    assert "slower at paths" in finding(default())
    assert "(some extrapolated)" in finding(default())
    alone = cell("neo4j", 1, verification=Verification())
    assert finding(results(alone, complete=False)).endswith(
        "no answer was cross-checked; the run is incomplete."
    )
    extrapolated = results(cell("neo4j", 1), cell("networkx", 90, sample=SAMPLE))
    assert "(extrapolated) faster" in finding(extrapolated)


def small_and_large():
    return results(
        cell("neo4j", 0.02, "diameter", "small"),
        cell("networkx", 0.001, "diameter", "small"),
        cell("neo4j", 0.05, "radius", "small"),
        cell("networkx", 0.01, "radius", "small"),
        cell("neo4j", 0.001, "triangles", "large"),
        cell("networkx", 1, "triangles", "large"),
        cell("neo4j", 2, "eccentricity", "large"),
        cell("networkx", 50, "eccentricity", "large", sample=SAMPLE),
    )


def plain(text):
    return text.replace("\N{MULTIPLICATION SIGN}", "x").replace("\xa0", " ")


def test_the_finding_on_two_graphs_speaks_of_each_and_begins_with_the_larger():
    assert plain(finding(small_and_large())) == (
        "On large, neo4j was 25x (extrapolated) to 1,000x faster than networkx at eccentricity and "
        "triangles; on small, neo4j was 5x to 20x slower than networkx at radius and diameter; "
        "all answers agree (some checked on a sample)."
    )


def test_the_greatest_gain_and_loss_are_those_in_seconds_not_in_ratio():
    assert list(map(plain, waiting_times(small_and_large()))) == [
        "Greatest gain: eccentricity of large, 2 s in neo4j against 50 s (extrapolated) in "
        "networkx.",
        "Greatest loss: radius of small, 50 ms in neo4j against 10 ms in networkx.",
        "These times leave out loading, which for large took 1.75 s in neo4j and 1.75 s in "
        "networkx.",
    ]
    assert waiting_times(results(cell("neo4j", 1))) == []


def with_target(*cells):
    return results(*cells, targets=(Target("diameter", ("g",), ("networkx", "igraph"), 3),))


@pytest.mark.parametrize(
    ("ours", "networkx", "igraph", "ratio", "met", "lower_bound"),
    [
        (2, 50, 6, 3, True, False),
        (2, 50, 5, 2.5, False, False),
        (2, "timed out", 8, 4, True, False),
        (2, 500, "timed out", 60, True, True),
        (60, "timed out", "timed out", 2, False, True),
        (2, 50, "unsupported", 25, True, False),
        (2, "unsupported", "unsupported", None, False, False),
        (2, 50, "not installed", None, False, False),
        (2, 50, "failed", None, False, False),
        (2, 50, None, None, False, False),
        ("timed out", 50, 6, None, False, False),
        (None, 50, 6, None, False, False),
    ],
)
def test_a_target(ours, networkx, igraph, ratio, met, lower_bound):
    means = {"neo4j": ours, "networkx": networkx, "igraph": igraph}
    [outcome] = outcomes(
        with_target(*(cell(engine, mean) for engine, mean in means.items() if mean))
    )
    assert (outcome.ratio, outcome.met, outcome.lower_bound) == (ratio, met, lower_bound)


def test_a_target_is_marked_as_extrapolated_and_missed_on_a_wrong_answer():
    found = with_target(cell("neo4j", 1), cell("networkx", 90), cell("igraph", 20, sample=SAMPLE))
    [outcome] = outcomes(found)
    assert (outcome.peer, outcome.extrapolated, outcome.met) == ("igraph", True, True)
    found.disagreements = [Disagreement("g", "diameter", ["neo4j", "networkx"], "17 and 18")]
    assert not outcomes(found)[0].met


def test_a_time_out_in_loading_bounds_nothing():
    found = with_target(cell("neo4j", 1), cell("networkx", "timed out"), cell("igraph", 20))
    found.setups = [setup for setup in found.setups if setup.engine != "networkx"]
    assert outcomes(found)[0].ratio is None
    assert "than networkx" not in finding(found)


def test_the_first_call_stands_beside_a_ratio_and_decides_nothing():
    found = with_target(cell("neo4j", 1), cell("networkx", 90), cell("igraph", 4.5))
    [outcome] = outcomes(found)
    assert (outcome.first_call, outcome.first_ratio, outcome.met) == (0.25 + 2, 2, True)
    table = targets(Grid(found)).blocks[-1]
    entry = table.rows[0].entries[table.columns.index("First call")]
    assert entry.text == format_ratio(2)
    assert f"in {format_duration(2.25)}" in entry.notes
