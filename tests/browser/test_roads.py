"""Real roads and address look-ups in the browser, on servers that the tests start."""

from contextlib import ExitStack

import pytest
from playwright.sync_api import expect

from svrp_core.roads.osrm import has_road_matrices
from svrp_core.workspace.sessions import new_session
from tests.browser.test_upload import give, use
from tests.roads.servers import (
    ISLAND,
    corner,
    geocoding_stand_in,
    osrm_routed,
    prepare_map,
    problem_at,
    running_stand_in,
    write_grid,
)

TOWN = problem_at(corner(1, 1), a=corner(3, 4), isle=ISLAND)
ADDRESSES = """\
id,type,address,demand
D,depot,1 Dock Road,
mill,customer,2 Mil Lane,3
church,customer,4 Church Street,2
"""
ROW_HEIGHT = 35


def test_without_a_server_the_page_says_so_and_takes_no_address(page, server, settle):
    with running_stand_in() as unnamed:
        session = new_session(TOWN)
        for key in ("osrm", "road-notes", "addresses"):  # as a session file could bring them
            session.put(key, unnamed.url)
        page.goto(f"{server.url('Customers', session)}&osrm={unnamed.url}")
        settle()
        page.get_by_role("tab", name="Roads").click()
        expect(page.get_by_text("the great-circle line times 1.3")).to_be_visible()
        expect(page.get_by_role("button", name="Use real roads")).to_have_count(0)
        expect(page.get_by_role("tabpanel", name="Roads").get_by_role("textbox")).to_have_count(0)
    assert unnamed.asked == []


def test_roads_are_fetched_and_a_server_that_is_down_changes_nothing(
    page, request, monkeypatch, tmp_path
):
    with ExitStack() as running:
        url = running.enter_context(osrm_routed(prepare_map(write_grid(tmp_path / "grid.osm"))))
        monkeypatch.setenv("SVRP_OSRM", url)
        server, session = request.getfixturevalue("fresh_server"), new_session(TOWN)
        page.goto(server.url("Customers", session))
        page.get_by_role("tab", name="Roads").click()
        page.get_by_role("button", name="Use real roads").click()
        expect(page.get_by_text("No road leads from a depot to 'isle' and back")).to_be_visible()
    on_roads = session.problem
    assert on_roads.travel.matrices.distances[0, 1] == pytest.approx(5 * 0.222, rel=0.01)
    page.get_by_role("button", name="Fetch the roads again").click()
    expect(page.get_by_text("doesn't answer. Start it")).to_be_visible()
    assert session.problem == on_roads
    page.get_by_role("button", name="Go back to straight lines").click()
    expect(page.get_by_text("the great-circle line")).to_be_visible()
    assert not has_road_matrices(session.problem)


def test_addresses_are_sent_on_request_and_a_miss_is_corrected(page, request, monkeypatch, settle):
    with geocoding_stand_in(monkeypatch) as provider:
        server, session = request.getfixturevalue("fresh_server"), new_session()
        page.goto(server.url("Customers", session))
        settle()
        give(page, "Customers", ADDRESSES)
        look_up = page.get_by_role("button", name="Look up 3 addresses")
        expect(look_up).to_be_visible()
        assert provider.asked == []
        look_up.click()
        expect(page.get_by_text("No match for 'mill'")).to_be_visible()
        expect(page.get_by_text("Check the match for 'church'")).to_be_visible()
        expect(page.get_by_role("button", name="Use these places")).to_be_disabled()
        settle()
        table = page.locator(".st-key-address-table .dvn-scroller")
        table.click(position={"x": 200, "y": 1.5 * ROW_HEIGHT})  # the miss stands first
        page.wait_for_timeout(200)
        page.keyboard.press("Enter")
        page.locator(".gdg-input").fill("2 Mill Lane")
        page.wait_for_timeout(200)
        page.keyboard.press("Enter")
        page.get_by_role("button", name="Look up 1 address").click()
        page.get_by_role("button", name="Use these places").click()
        use(page, "2 customers")
    assert [(c.id, c.lat) for c in session.problem.customers] == [
        ("mill", 52.01),
        ("church", 52.03),
    ]
    assert provider.asked == ["1 Dock Road", "2 Mil Lane", "4 Church Street", "2 Mill Lane"]
