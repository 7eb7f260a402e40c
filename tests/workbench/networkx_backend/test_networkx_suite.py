"""NetworkX's own tests of the backend's functions, run with NETWORKX_TEST_BACKEND=workbench."""

import json
import os
import subprocess
import sys
from collections import Counter

import pytest

from workbench.networkx.info import PARAMETERS

MODULES = [
    "tests.test_distance_measures",
    "tests.test_cluster",
    "shortest_paths.tests.test_generic",
    "centrality.tests.test_closeness_centrality",
    "centrality.tests.test_harmonic_centrality",
    "centrality.tests.test_betweenness_centrality",
]

# One test has 500 random cases of 32 calls each, which take minutes. Its ids are PROB-NODES-SEED.
FIVE_OF_THE_RANDOM_CASES = "not test_use_bounds_on_off_consistency or -19-0]"


@pytest.mark.parametrize(
    "selection",
    [pytest.param(FIVE_OF_THE_RANDOM_CASES, id="quick"), pytest.param("", marks=pytest.mark.slow)],
)
def test_they_pass_and_the_server_computes_their_answers(selection, tmp_path):
    # The tests also call functions that the backend lacks, such as those that build their graphs.
    settings = {"NETWORKX_TEST_BACKEND": "workbench", "NETWORKX_FALLBACK_TO_NX": "True"}
    command = [sys.executable, "-m", "pytest", "-q", "-k", selection]
    command += ["-p", "tests.workbench.networkx_backend.counting", "--pyargs"]
    command += [f"networkx.algorithms.{module}" for module in MODULES]
    ended = subprocess.run(
        command, cwd=tmp_path, env=os.environ | settings, capture_output=True, text=True
    )
    assert ended.returncode == 0, ended.stdout + ended.stderr

    tests = json.loads((tmp_path / "counts.json").read_text())
    outcomes = Counter(test["outcome"] for test in tests)
    offered, computed = (
        [Counter(t[key]) for t in tests if t[key]] for key in ("offered", "computed")
    )
    calls = sum(computed, Counter())
    print(
        f"{dict(outcomes)}; {len(offered)} tests made {sum(offered, Counter()).total()} calls of "
        f"the backend's functions; the server computed {calls.total()} in {len(computed)} tests"
    )
    assert set(outcomes) == {"passed"}
    assert set(calls) == set(PARAMETERS)
    assert len(computed) >= 80  # NetworkX 3.4 has the fewest, 89.
