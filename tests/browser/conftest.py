"""A real server on loopback, and a real Chromium that can reach nothing else.

A test asks for `visit` and a session, and calls `page = visit("Routes", solved)`.
"""

import os
import shutil
import socket
import subprocess
import sys
import time
from contextlib import suppress
from urllib.parse import urlsplit

import psutil
import pytest
from playwright.sync_api import expect, sync_playwright

from svrp_core.model.search_settings import SearchSettings
from svrp_core.site_files import SITE
from svrp_core.workspace.sessions import new_session

PATIENCE_MS = 60_000
expect.set_options(timeout=PATIENCE_MS)


class Server:
    """Started as on Windows, by `streamlit run app.py`, and from another folder."""

    def __init__(self, home):
        self.home = home
        home.mkdir(parents=True, exist_ok=True)
        with socket.create_server(("127.0.0.1", 0)) as probe:
            self.port = probe.getsockname()[1]
        self.log = home / "server.log"

    def url(self, page="", session=None):
        query = f"?session={session.id}" if session else ""
        return f"http://127.0.0.1:{self.port}/{page.replace(' ', '_')}{query}"

    def start(self):
        command = [sys.executable, "-m", "streamlit", "run", str(SITE / "app.py")]
        with self.log.open("ab") as log:
            self.process = subprocess.Popen(
                [*command, f"--server.port={self.port}", "--server.headless=true"],
                cwd=self.home,
                env=os.environ | {"SVRP_HOME": str(self.home)},
                stdout=log,
                stderr=log,
            )
        for _ in range(1200):
            assert self.process.poll() is None, self.log.read_text()
            with suppress(OSError), socket.create_connection(("127.0.0.1", self.port)):
                return self
            time.sleep(0.1)
        raise TimeoutError(self.log.read_text())

    def kill(self):
        """As in a crash: solvers that it started go on."""
        self.process.kill()
        self.process.wait()

    def close(self):
        with suppress(psutil.Error):
            for child in psutil.Process(self.process.pid).children(recursive=True):
                child.kill()
        self.kill()


@pytest.fixture(scope="session")
def _shared_server(tmp_path_factory):
    server = Server(tmp_path_factory.mktemp("served")).start()
    yield server
    server.close()


@pytest.fixture
def server(_shared_server, _own_home, monkeypatch):
    """Sessions that the test makes after asking for this are the server's too."""
    monkeypatch.setenv("SVRP_HOME", str(_shared_server.home))
    return _shared_server


@pytest.fixture
def fresh_server(_own_home, tmp_path, monkeypatch):
    """A server that no browser has visited, for this test alone."""
    server = Server(tmp_path / "fresh").start()
    monkeypatch.setenv("SVRP_HOME", str(server.home))
    yield server
    server.close()


@pytest.fixture(scope="session")
def browser():
    installed = shutil.which("chromium") or shutil.which("chromium-browser")
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=installed)
        yield browser
        browser.close()


@pytest.fixture
def page(browser):
    """A tab. `page.blocked` lists the non-local requests that it tried."""
    context = browser.new_context(viewport={"width": 1366, "height": 768})
    context.set_default_timeout(PATIENCE_MS)
    page = context.new_page()
    page.blocked = []

    def block(route):
        page.blocked.append(route.request.url)
        route.abort()

    context.route(lambda url: urlsplit(url).hostname != "127.0.0.1", block)
    yield page
    crashes = page.get_by_test_id("stException").count() if not page.is_closed() else 0
    context.close()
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
    from svrp_core.formats.samples import load_sample, sample_names
    from svrp_core.solver import solve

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
