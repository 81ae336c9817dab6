"""The package as pip installs it, in a new environment outside the checkout.

`make check-wheel` and `make check-git` run this. It takes minutes, as everything compiles anew.
"""

import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest
from playwright.sync_api import expect

from benchmarks.browsing import STEPS, browser_tab, open_step, settle
from benchmarks.serving import Server, svrp_command
from svrp_core.formats.samples import sample_names

pytestmark = pytest.mark.install

CHECKOUT = Path(__file__).parents[2]
SCRIPTS = "Scripts" if os.name == "nt" else "bin"


def run(*words, **options):
    ended = subprocess.run(words, capture_output=True, encoding="utf-8", **options)
    assert ended.returncode == 0, ended.stdout + ended.stderr
    return ended.stdout


def files_in(folder, pattern="*"):
    paths = [path for path in folder.rglob(pattern) if path.is_file()]
    return {path.relative_to(folder).as_posix(): path.stat().st_mtime_ns for path in paths}


@pytest.fixture(scope="module")
def environment(tmp_path_factory):
    """Its folder. Nothing that the tests do may write there."""
    folder = tmp_path_factory.mktemp("environment")
    run(os.getenv("INSTALL_PYTHON", sys.executable), "-m", "venv", folder)
    pip = folder / SCRIPTS / "pip"
    if os.getenv("INSTALL_FROM") == "git":
        run(pip, "install", f"git+{CHECKOUT.as_uri()}")
    else:
        dist = tmp_path_factory.mktemp("dist")
        run(pip, "wheel", "--no-deps", "--wheel-dir", dist, CHECKOUT)
        run(pip, "install", *dist.glob("*.whl"))
    installed = files_in(folder)
    yield folder
    assert {name for name, _ in files_in(folder).items() ^ installed.items()} == set()
    shutil.rmtree(folder)


@pytest.fixture(scope="module")
def _cache(tmp_path_factory):
    return tmp_path_factory.mktemp("cache")


@pytest.fixture
def svrp(environment, _cache, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.delenv("PYTHONPATH", raising=False)
    monkeypatch.setenv("SVRP_CACHE", str(_cache))
    return environment / SCRIPTS / "svrp"


def test_the_package_holds_what_it_needs_and_nothing_else(environment):
    [package] = environment.glob("**/site-packages/svrp_core")
    site = ["app.py", ".streamlit/config.toml"]
    site += [f"pages/{name}" for name in files_in(CHECKOUT / "pages", "*.py")]
    site += [f"sample_instances/{name}.{end}" for name in sample_names() for end in ("csv", "toml")]
    needed = {f"site/{name}" for name in site}
    for kind in ("py", "html", "css", "js", "svg"):
        needed |= files_in(CHECKOUT / "svrp_core", f"*.{kind}").keys()
    assert {name for name in files_in(package) if not name.endswith(".pyc")} == needed
    [record] = package.parent.glob("svrp-*.dist-info/RECORD")
    rows = record.read_text().splitlines()
    assert all(row.startswith(("svrp_core/", "svrp-", "../")) for row in rows)
    assert not [row for row in rows if ".pyc,sha256" in row]  # pip lists its own without a hash


def test_the_commands_check_solve_and_export(svrp):
    for sample in sample_names():
        assert "customers" in run(svrp, "check", sample)
    assert "recommended" in run(svrp, "solve", "grocery", "--iterations=2000", "--out=result.json")
    for file in ("plan.html", "plan.xlsx"):
        run(svrp, "export", "result.json", "--to", file)
    assert "van-1" in Path("plan.html").read_text(encoding="utf-8")
    assert "80 customers" in run(svrp, "evaluate", "grocery", "plan.xlsx")


def test_the_dashboard_solves_a_sample_and_opens_every_page(svrp, tmp_path):
    with (
        Server(tmp_path, svrp_command(svrp), {"SVRP_TILES": "off"}) as server,
        browser_tab() as page,
    ):
        page.goto(server.url())
        page.get_by_role("button", name="Plan this sample").click()
        page.get_by_role("heading", name="Solve", exact=True).wait_for()
        for button in ("Quick", "play_arrow"):
            settle(page)
            page.locator("button").filter(has_text=button, visible=True).click()
        page.get_by_role("heading", name="Found").wait_for()
        for title in STEPS:
            open_step(page, title)
            expect(page.get_by_test_id("stException")).to_have_count(0)
        open_step(page, "Routes")
        route = page.frame_locator("iframe").locator("path.route").first
        expect(route).to_have_attribute("d", re.compile(r"^M\d+ \d+L"))
        assert "Traceback" not in server.log.read_text()


def test_it_works_with_no_folder_for_compiled_code(svrp, monkeypatch):
    Path("plan.sol").write_text("Route #1: 1 2")
    monkeypatch.setenv("SVRP_CACHE", str(Path("plan.sol", "cache").absolute()))  # even for root
    assert "1 route for 2 customers" in run(svrp, "evaluate", "example-12", "plan.sol")
