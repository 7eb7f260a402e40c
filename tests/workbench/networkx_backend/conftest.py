import pytest

from workbench.networkx.server import SERVER


@pytest.fixture(scope="module", autouse=True)
def _server(address):
    """Start the tests' own server first, with its sizes, so that the backend finds it running."""
    yield
    SERVER.close()


@pytest.fixture
def sent(monkeypatch):
    """The edge lists that the server has measured for the backend."""
    measured, measure = [], SERVER.measure

    def record(edges, work):
        answer = measure(edges, work)
        measured.append(edges)
        return answer

    monkeypatch.setattr(SERVER, "measure", record)
    return measured
