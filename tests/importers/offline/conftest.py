import pytest

from workbench_cypher.server.group import ManagedGroup
from workbench_importers.store.offline import loader


@pytest.fixture(scope="module")
def module_home(tmp_path_factory):
    folder = tmp_path_factory.mktemp("offline")
    yield folder
    ManagedGroup(folder).stop()


@pytest.fixture
def group(module_home, monkeypatch):
    """The module's own servers, which are not started yet when its first test begins."""
    monkeypatch.setenv("WORKBENCH_HOME", str(module_home))
    monkeypatch.setenv("WORKBENCH_HEAP", "512m")
    monkeypatch.setenv("WORKBENCH_PAGE_CACHE", "64m")
    return ManagedGroup(module_home)


@pytest.fixture
def server(group):
    group.start()
    return group.members()[0]


@pytest.fixture
def go_offline(monkeypatch):
    """A function after whose call every graph counts as large enough for an offline import."""

    def lower_limits():
        monkeypatch.setattr(loader, "MIN_SIZE", 0)
        monkeypatch.setattr(loader, "CARRY_COST", 0)

    return lower_limits
