import json

import pytest
from playwright.sync_api import expect

from benchmarks.browsing import STEPS, new_tab
from benchmarks.serving import Server
from svrp_core.formats.samples import load_sample
from svrp_core.workspace.database import database_path, execute
from svrp_core.workspace.sessions import new_session, saved_sessions, session_from_file
from tests.fixtures.opening import FORMAT_1, install_database
from tests.workspace.watching import eventually


@pytest.fixture
def other_tab(browser):
    tab = new_tab(browser)
    yield tab
    crashes = tab.get_by_test_id("stException").count()
    tab.context.close()
    assert not crashes


def choose_action(page, session, action):
    page.locator(f".st-key-more-{session.id}").get_by_role("button").click()
    page.get_by_role("menuitem", name=action).click()


def fill(page, label, text):
    page.get_by_role("spinbutton", name=label).first.fill(text)
    page.keyboard.press("Enter")


def test_two_tabs_keep_each_others_edits_until_one_deletes_the_session(server, visit, other_tab):
    session = new_session(load_sample("example-12"))
    page = visit("Solve", session)
    other_tab.goto(server.url("Solve", session))
    for tab in (page, other_tab):
        tab.get_by_text("Method and limits").click()
        tab.get_by_text("Fair workloads").click()
    fill(page, "Seed", "5")
    eventually(lambda: session.settings.seed == 5)
    fill(other_tab, "No route longer than", "300")  # this tab still shows seed 0
    eventually(lambda: session.problem.fleet[0].route_limit == 300)
    fill(page, "Days to report on", "777")  # and this one no limit
    eventually(lambda: session.settings.days == 777)
    fill(other_tab, "Iterations", "50")
    eventually(lambda: session.settings.iterations == 50)
    settings = session.settings
    assert (settings.seed, settings.days, session.problem.fleet[0].route_limit) == (5, 777, 300)

    visit("", session)
    choose_action(page, session, "Rename")
    page.get_by_role("textbox", name="Name").fill("**Monday** <b>")
    page.keyboard.press("Enter")
    expect(page.get_by_test_id("stSidebar").get_by_text("**Monday** <b>")).to_be_visible()
    choose_action(page, session, "Copy")
    expect(page.get_by_text("**Monday** <b> (copy)")).to_be_visible()
    choose_action(page, session, "Delete")
    assert session.id in {summary.id for summary in saved_sessions()}
    page.get_by_role("button", name="Delete for good").click()
    expect(page.locator(f".st-key-more-{session.id}")).to_have_count(0)
    expect(page.get_by_text("was deleted")).to_have_count(0)

    fill(other_tab, "Seed", "6")
    expect(other_tab.get_by_text("This session was deleted")).to_be_visible()
    assert session.id not in {summary.id for summary in saved_sessions()}


def walk(page, settle, titles):
    """Every tab of every page draws without a fault."""
    for title in titles:
        page.get_by_test_id("stSidebar").get_by_role("link", name=title).click()
        expect(page.get_by_role("heading", level=1)).to_have_text(title)
        settle()
        tabs = page.get_by_role("tab").all() if title in ("Uncertainty", "Replan") else []
        for tab in [None, *tabs[1:]]:
            if tab:
                tab.click()
                settle()
            expect(page.get_by_test_id("stException")).to_have_count(0)


@pytest.fixture
def first_release():
    """Its sessions and their server, which must not start while the file is being copied."""
    sessions = install_database()
    with Server(database_path().parent) as server:
        yield sessions, server


def test_the_first_releases_database_opens_beside_a_damaged_session(first_release, page, settle):
    sessions, server = first_release
    damaged, sound = sessions["six"], sessions["Żabka, Mondays"]
    execute("UPDATE sessions SET problem = '{' WHERE id = ?", damaged.id)
    page.goto(server.url("", damaged))
    expect(page.get_by_text("Part of this session is damaged")).to_be_visible()
    page.locator(f".st-key-open-{sound.id}").get_by_role("button").click()
    expect(page.locator(".st-key-run-4")).to_contain_text("interrupted")
    walk(page, settle, [*(title for title in STEPS if title != "Replan"), "Replan"])
    study_in_the_last_tab = page.get_by_text("Each point is the best plan")
    expect(study_in_the_last_tab).to_be_visible()

    execute("PRAGMA user_version = 999")
    before = database_path().read_bytes()
    page.goto(server.url())
    expect(page.get_by_text("was saved by a newer Leeway")).to_be_visible()
    assert database_path().read_bytes() == before


def test_no_page_fails_on_kept_values_of_the_wrong_kind(visit, settle, server):
    values = json.loads((FORMAT_1 / "session.leeway").read_bytes())
    values["kept"] = {
        key: dict.fromkeys(value, (7,)) if isinstance(value, dict) else [7]
        for key, value in values["kept"].items()
    } | {"road-notes": 7, "own-values": 7, "fleet-study.fault": [7]}
    values["settings"] |= {"algorithm": "moea", "parameters": {"population": "many"}}
    page = visit("", session_from_file(json.dumps(values).encode()))
    walk(page, settle, ["Customers", "Uncertainty", "Solve", "Trade-offs", "Replan"])
    expect(page.get_by_text("Would a vehicle more")).to_be_visible()
