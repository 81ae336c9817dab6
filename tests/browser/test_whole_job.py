"""From the first sample to a downloaded plan, as a newcomer does it."""

import re

import pytest
from playwright.sync_api import expect

from svrp_core.dashboard.chosen.choice import chosen_plan
from svrp_core.formats.plans import read_plan
from svrp_core.workspace.sessions import open_session
from tests.browser.choosing import choose_from


@pytest.mark.usefixtures("small_result")  # so that the solver is compiled
def test_the_whole_job(visit, settle, tmp_path):
    page = visit()
    answer = page.locator(".st-key-answer")

    def press(text):
        page.get_by_test_id("stMain").locator("button").filter(has_text=text, visible=True).click()
        settle()

    def go_on_to(title):
        page.get_by_role("link", name="Next:").click()
        expect(page.get_by_role("heading", level=1)).to_have_text(title)
        settle()

    def choose(label, option):
        choose_from(page.get_by_role("combobox", name=label), option)
        settle()

    press("See its customers first")
    expect(page.frame_locator("iframe").first.locator("path.stop")).to_have_count(80)
    session = open_session(page.url.partition("session=")[2])

    go_on_to("Uncertainty")
    choose("How order sizes vary", "Lognormal")
    page.get_by_role("tab", name="Driving").click()
    choose("How driving times vary", "Uniform")
    page.get_by_role("spinbutton", name="Spread of a drive").fill("30")
    page.keyboard.press("Enter")
    settle()

    go_on_to("Solve")
    press("Quick")
    page.get_by_role("slider", name="Caution").press("PageUp")
    expect(page.get_by_text("pay up to €10 more")).to_have_count(0)
    settle()
    press("Solve")
    expect(page.get_by_role("heading", name="Found")).to_be_visible()
    result = session.result(1)
    demand, travel = result.problem.uncertainty.demand, result.problem.uncertainty.travel
    assert (demand.distribution, travel.distribution, travel.spread) == (
        "lognormal",
        "uniform",
        0.3,
    )
    assert result.settings.risk > 1
    assert len(result.plans) > 1

    go_on_to("Trade-offs")
    expect(answer).to_contain_text(f"Recommended: Plan {result.recommended + 1},")
    _click_an_end_of_the_front(page, result)
    expect(answer).to_contain_text("Your pick")
    picked = chosen_plan(session)
    assert picked.plan != result.best

    go_on_to("Routes")
    expect(answer).to_contain_text(picked.name)
    lines = page.frame_locator("iframe").locator("path.route")
    expect(lines).to_have_count(len(picked.plan.routes))
    for line in lines.all():
        expect(line).to_be_visible()
        expect(line).to_have_attribute("d", re.compile(r"^M\d+ \d+L"))

    go_on_to("Stress test")
    expect(page.locator(".boxlayer .box").first).to_be_attached()
    shown = page.get_by_role("combobox", name="Plan", exact=True)
    expect(shown).to_have_value(re.compile(f"^{picked.name} "))
    before = answer.inner_text()
    press("Draw new days")
    expect(answer).not_to_have_text(before, use_inner_text=True)

    go_on_to("Export")
    with page.expect_download() as download:
        press("Excel workbook")
    download.value.save_as(tmp_path / "plan.xlsx")
    exported = read_plan(tmp_path / "plan.xlsx", result.problem)
    assert [r.stops for r in exported.routes] == [r.stops for r in picked.plan.routes]
    assert all("tile" in url for url in page.blocked), "only map tiles may come from the web"


def _click_an_end_of_the_front(page, result):
    """Whichever end of the front is farther from the recommended plan."""
    dots = page.locator(".st-key-front .scatterlayer .trace").first.locator(".point")
    dot = dots.last if result.recommended < len(result.plans) / 2 else dots.first
    dot.scroll_into_view_if_needed()
    box = dot.bounding_box()
    x, y = box["x"] + box["width"] / 2, box["y"] + box["height"] / 2
    page.mouse.move(x, y, steps=2)  # plotly covers its dots, and clicks what it hovers over
    page.locator(".st-key-front .hovertext").wait_for()
    page.mouse.click(x, y)
