"""Past orders, past trips and the back-test in the browser."""

import numpy as np
import pytest
from playwright.sync_api import expect

from svrp_core.model.search_settings import SearchSettings
from svrp_core.model.settings import with_settings
from svrp_core.solver import solve
from svrp_core.workspace.sessions import new_session
from tests.browser.test_upload import choose, give
from tests.fitting.histories import problem_of, synthetic, wide

IDS = ["a", "b", "<img src=x onerror=alert(1)>", "Żabka & Söhne"]
SHOPS = with_settings(problem_of(*IDS), {"fleet": {"capacity": 26}})
ORDERS = synthetic(1, 28, np.full(4, 8.0), shared=0.2).round()
QUICK = SearchSettings(iterations=300, workers=1, days=1000)


@pytest.fixture
def session(server):
    return new_session(SHOPS)


@pytest.fixture
def history_tab(visit, settle):
    def open_tab(session):
        page = visit("Uncertainty", session)
        page.get_by_role("tab", name="History").click()
        settle()
        return page

    return open_tab


def past(session):
    return session.problem.uncertainty.demand.history


def test_a_history_is_fitted_filtered_back_tested_and_removed(history_tab, settle, session):
    page = history_tab(session)
    orders = dict(zip(IDS, ORDERS.T.tolist(), strict=True))
    give(page, "Past orders", wide(orders | {"[a](b)": [1] * 28}))
    expect(page.get_by_text("not among the customers, so left out: '[a](b)'")).to_be_visible()
    expect(page.locator(".st-key-fit-days .scatterlayer .point")).to_have_count(28)
    page.get_by_text("Mon", exact=True).click()
    expect(page.get_by_text("Only Mondays of the history count")).to_be_visible()
    page.get_by_role("spinbutton", name="Latest days to hold out").fill("2")
    page.keyboard.press("Enter")
    expect(page.get_by_text("Held out for a back-test: 2 days")).to_be_visible()
    assert past(session).labels == ("2026-03-02", "2026-03-09")

    session.add_result(solve(session.problem, QUICK))
    page = history_tab(session)  # a fresh tab: the file and the choices are saved
    page.get_by_role("button", name="Back-test Plan").click()
    expect(page.get_by_text("real orders of 2 days (2026-03-16 to 2026-03-23)")).to_be_visible()
    expect(page.locator(".st-key-back-test .scatterlayer .point")).to_have_count(2)

    choose(page, "How to use the days", "Draw whole")
    expect(page.get_by_text("so all figures are in-sample")).to_be_visible()
    page.get_by_role("button", name="Remove the history").click()
    expect(page.get_by_text("Load some weeks of orders")).to_be_visible()
    assert session.problem == SHOPS


def test_ambiguous_orders_wait_until_settled_and_trips_set_the_driving_times(
    history_tab, settle, session
):
    page = history_tab(session)
    give(page, "Past orders", "id,03/04/2026,04/04/2026\na,4,6\n")
    expect(page.get_by_text("'03/04/2026' is ambiguous")).to_be_visible()
    assert session.problem == SHOPS
    page = history_tab(session)
    choose(page, "Order of dates", "Day first")
    expect(page.get_by_text("Not in the history and without a demand: 'b', '<img")).to_be_visible()
    assert past(session).labels == ("2026-04-03", "2026-04-04")

    settle()
    give(page, "Planned and actual", "planned,actual\n10,slow\n")
    expect(page.get_by_text("row 2, column actual: 'slow' is not")).to_be_visible()
    settle()
    give(page, "Planned and actual", "planned,actual\n10,9\n10,10\n10,11\n10,12\n10,13\n")
    expect(page.get_by_text("Legs take 110% of their planned time")).to_be_visible()
    assert session.problem.uncertainty.travel.level == 1.1
