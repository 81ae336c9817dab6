"""Only the server's environment says where a map's background comes from."""

from urllib.parse import quote

import pytest
from playwright.sync_api import expect

from svrp_core.views.maps.drawing import customer_map, plan_map

ELSEWHERE = "https://tiles.invalid/{z}/{x}/{y}.png"


def hosts(page):
    return {url.split("/")[2] for url in page.blocked}


@pytest.mark.parametrize(("setting", "asked"), [("off", set()), (ELSEWHERE, {"tiles.invalid"})])
def test_maps_ask_only_the_named_server(page, small_result, monkeypatch, setting, asked):
    monkeypatch.setenv("SVRP_TILES", setting)
    problem = small_result.problem
    for drawn in (customer_map(problem), plan_map(problem, small_result.best)):
        page.set_content(drawn.get_root().render(), wait_until="networkidle")
        expect(page.locator("path.stop")).to_have_count(len(problem.customers))
        assert hosts(page) == asked
        page.blocked.clear()


def test_neither_a_link_nor_a_file_can_move_the_tiles(page, server, session_with, small_result):
    forged = f'","tiles":{{"url":"{ELSEWHERE}"}},"x":"'
    problem = small_result.problem
    customers = [customer.replace(name=forged) for customer in problem.customers]
    session = session_with(small_result.replace(problem=problem.replace(customers=customers)))
    address = quote(ELSEWHERE, safe="")
    page.goto(f"{server.url('Routes', session)}&tiles={address}&SVRP_TILES={address}")
    expect(page.frame_locator("iframe").locator("path.stop")).to_have_count(len(customers))
    assert not page.frame_locator("iframe").locator("img[src*='tiles.invalid']").count()
    assert "tiles.invalid" not in hosts(page)
