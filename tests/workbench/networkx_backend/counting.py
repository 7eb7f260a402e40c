"""A pytest plugin for NetworkX's own tests, which records what the backend did in each of them.

NetworkX's tests also pass if every call falls back to NetworkX, so passing alone proves nothing.
"""

import json
from collections import Counter
from pathlib import Path

import pytest

from workbench.networkx import backend
from workbench.networkx.server import SERVER

TESTS = []


@pytest.hookimpl(wrapper=True)
def pytest_runtest_protocol():
    test, names = {"outcome": "passed", "offered": Counter(), "computed": Counter()}, []
    TESTS.append(test)
    can_run, measure = backend.can_run, SERVER.measure

    def count_offer(name, args, kwargs):
        names.append(name)
        test["offered"][name] += 1
        return can_run(name, args, kwargs)

    def count_answer(edges, work):
        answer = measure(edges, work)
        test["computed"][names[-1]] += 1
        return answer

    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(backend, "can_run", count_offer)
        patch.setattr(SERVER, "measure", count_answer)
        return (yield)


def pytest_runtest_logreport(report):
    if not report.passed:
        TESTS[-1]["outcome"] = report.outcome


def pytest_sessionfinish():
    Path("counts.json").write_text(json.dumps(TESTS))
