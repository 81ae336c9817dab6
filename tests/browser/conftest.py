"""A real server on loopback, and a real Chromium that can reach nothing else.

A test asks for `visit` and a session, and calls `page = visit("Routes", solved)`.
"""

from urllib.parse import urlsplit

import pytest
from playwright.sync_api import expect

from benchmarks.browsing import chromium
from benchmarks.serving import Server
from svrp_core.formats.samples import load_sample, sample_names
from svrp_core.model.search_settings import SearchSettings
from svrp_core.solver import solve
from svrp_core.workspace.sessions import new_session

PATIENCE_MS = 60_000
expect.set_options(timeout=PATIENCE_MS)


@pytest.fixture(scope="session")
def _shared_server(tmp_path_factory):
    with Server(tmp_path_factory.mktemp("served")) as server:
        yield server


@pytest.fixture
def server(_shared_server, _own_home, monkeypatch):
    """Sessions that the test makes after asking for this are the server's too."""
    monkeypatch.setenv("SVRP_HOME", str(_shared_server.home))
    return _shared_server


@pytest.fixture
def fresh_server(_own_home, tmp_path, monkeypatch):
    """A server that no browser has visited, for this test alone."""
    with Server(tmp_path / "fresh") as server:
        monkeypatch.setenv("SVRP_HOME", str(server.home))
        yield server


@pytest.fixture(scope="session")
def browser():
    with chromium() as browser:
        browser.set_default_timeout(PATIENCE_MS)
        yield browser


@pytest.fixture
def page(browser):
    """A tab. `page.blocked` lists the non-local requests that it tried."""
    page = browser.new_page()
    page.blocked = []

    def note(request):
        if urlsplit(request.url).hostname not in ("127.0.0.1", None):
            page.blocked.append(request.url)

    page.on("request", note)
    yield page
    crashes = page.get_by_test_id("stException").count() if not page.is_closed() else 0
    page.close()
    browser.clear_cookies()
    assert not crashes, "the page raised an exception; see server.log in the server's home"


@pytest.fixture
def settle(page):
    """Call it to wait until the page's script has run to its end."""

    def wait():
        idle = page.locator('[data-testid="stApp"][data-test-script-state="notRunning"]')
        page.get_by_test_id("stPageLink").first.wait_for()
        page.wait_for_timeout(300)  # an edit takes a moment to start the script
        idle.wait_for()

    return wait


@pytest.fixture
def visit(server, page, settle):
    """Call it with a page's title ("" for Home) and a session, to open that page."""

    def open_page(title="", session=None):
        page.goto(server.url(title, session))
        settle()
        return page

    return open_page


@pytest.fixture(scope="session")
def small_result():
    """A front for the first 25 customers of the first sample."""
    sample = load_sample(sample_names()[0])
    settings = SearchSettings(iterations=3000, workers=1, days=2000, baseline=True)
    return solve(sample.replace(customers=sample.customers[:25]), settings)


@pytest.fixture
def session_with(server):
    """Call it with a Result, for a session that holds its problem and it as a finished run."""

    def make(result):
        session = new_session(result.problem)
        session.add_result(result)
        return session

    return make


@pytest.fixture
def solved(session_with, small_result):
    """A session of this test's own that holds a small finished run."""
    return session_with(small_result)
