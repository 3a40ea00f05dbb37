import pytest
from hypothesis import HealthCheck, settings

from reachcli.core import run
from reachcli.core.search import packed
from reachcli.graph import calls

settings.register_profile(
    "seeded",
    derandomize=True,
    database=None,
    deadline=None,
    max_examples=60,
    suppress_health_check=list(HealthCheck),
)
settings.register_profile("brief", settings.get_profile("seeded"), max_examples=6)
settings.load_profile("seeded")


def pytest_addoption(parser):
    help = "run a sample of each test's cases, since the sanitizers make them slow"
    parser.addoption("--brief", action="store_true", help=help)


def pytest_configure(config):
    if config.getoption("brief", False):
        settings.load_profile("brief")


def pytest_collection_modifyitems(config, items):
    """With --brief, keep the first and the last parameters of each test, and no large test."""
    if not config.getoption("brief", False):
        return
    variants = {}
    for item in items:
        if not item.get_closest_marker("large"):
            variants.setdefault(item.nodeid.partition("[")[0], []).append(item)
    items[:] = [item for each in variants.values() for item in dict.fromkeys([each[0], each[-1]])]


@pytest.fixture(params=[1, 3], ids=["serial", "parallel"])
def threads(request, monkeypatch):
    """A thread count. With several, even the smallest step goes through the parallel code."""
    if request.param > 1:
        monkeypatch.setattr(run, "GRAIN", 1)
    return request.param


@pytest.fixture
def scattered(monkeypatch):
    """Make `auto` treat even the smallest graph as too scattered for the cache."""
    monkeypatch.setattr(packed, "worth_packing", lambda graph: graph.m > 0)


@pytest.fixture
def all_work(monkeypatch):
    """Make `Stats` tell the arcs that any method visits, for tests of how its work grows."""
    monkeypatch.setattr(calls, "_COUNTED", _Everything())


class _Everything:
    def __contains__(self, method):
        return True
