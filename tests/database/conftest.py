import pytest

from bench.postgres import scratch_server
from tests.database.databases import MOST_FILE_BYTES, Database

KINDS = ["sqlite", "duckdb", pytest.param("postgresql", marks=pytest.mark.postgresql)]


@pytest.fixture(scope="session")
def server():
    with scratch_server(MOST_FILE_BYTES) as url:
        yield url


@pytest.fixture(params=KINDS)
def db(request, tmp_path, monkeypatch):
    """An empty database of each kind, and an empty working folder."""
    monkeypatch.chdir(tmp_path)
    if request.param != "postgresql":
        return Database(request.param, str(tmp_path / f"app.{request.param}"))
    database = Database("postgresql", request.getfixturevalue("server"))
    database.run("DROP SCHEMA public CASCADE", "CREATE SCHEMA public")
    return database
