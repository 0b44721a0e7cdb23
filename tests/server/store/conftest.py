import pytest
from postgresql import cluster

from srgm_dash.server import Config
from srgm_dash.server.store import Library
from srgm_dash.server.visitors import Visitor


@pytest.fixture(scope="session")
def postgresql():
    with cluster() as server:
        yield server


@pytest.fixture(params=["sqlite", "postgresql"])
def address(request, tmp_path):
    """That of an empty database."""
    if request.param == "sqlite":
        return str(tmp_path / "team.db")
    return request.getfixturevalue("postgresql").new_database()


@pytest.fixture
def library_at():
    """Opens a library for one user, and closes it after the test."""
    opened = []

    def open_library(address, user="tester", may_write=True, **settings):
        opened.append(Library(Config(library=str(address), **settings), lambda: Visitor(user, may_write)))
        return opened[-1]

    yield open_library
    for each in opened:
        each.database.close()


@pytest.fixture
def library(library_at, address):
    return library_at(address)
