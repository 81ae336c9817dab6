"""Trade-offs, Routes and Stress test."""

import re

import pytest
from playwright.sync_api import expect

from benchmarks.browsing import DRAWN, drag_slider
from svrp_core.dashboard.chosen.choice import chosen_plan
from svrp_core.decision.recommending import recommend
from svrp_core.model.search_settings import SearchSettings
from svrp_core.solver import solve
from svrp_core.workspace.sessions import new_session
from tests.browser.choosing import choose_from
from tests.reference.builders import plain_problem

PAGES = ["Trade-offs", "Routes", "Stress test"]
HOSTILE = ["=1+1", "<img src=x onerror=alert(1)>", "${x}", "{{7*7}}", "[a](b)", "Żabka & Söhne"]


@pytest.fixture
def act(page, settle):
    """Clicks, each followed by a wait until the page is drawn."""

    class Act:
        def drawn(self):
            settle()
            page.wait_for_function(DRAWN)

        def click(self, role, name):
            page.get_by_role(role, name=name, exact=isinstance(name, str)).click()
            self.drawn()

        def press(self, text):
            page.locator("button").filter(has_text=text, visible=True).click()
            self.drawn()

        def choose(self, label, option):
            choose_from(
                page.get_by_role("combobox", name=label, exact=True),
                option,
                exact=isinstance(option, str),
            )
            self.drawn()

        def click_centre(self, target):
            """Plotly and Leaflet cover their marks, so Playwright's own click would wait."""
            target.scroll_into_view_if_needed()
            box = target.bounding_box()
            x, y = box["x"] + box["width"] / 2, box["y"] + box["height"] / 2
            page.mouse.move(x, y, steps=2)
            page.wait_for_timeout(200)
            page.mouse.click(x, y)
            self.drawn()

    return Act()


def answer(page):
    return page.locator(".st-key-answer")


def on_map(page, selector):
    return page.frame_locator("iframe").locator(selector)


def cell(page, text):
    return page.locator("td", has_text=text).first


def test_the_slider_moves_the_recommendation_and_other_pages_follow(
    visit, act, solved, small_result
):
    cheapest, steadiest = (recommend(small_result.plans, weight) + 1 for weight in (0, 5))
    assert cheapest != steadiest
    page = visit("Trade-offs", solved)
    expect(answer(page)).to_contain_text(f"Recommended: Plan {small_result.recommended + 1},")
    for share, plan in ((0, cheapest), (1, steadiest)):
        drag_slider(page.get_by_test_id("stSlider"), share)
        expect(answer(page)).to_contain_text(f"Recommended: Plan {plan},")
        act.drawn()
    expect(answer(page)).to_contain_text("Against the plan made on average values")
    expect(page.locator(".reigns div").last).to_have_attribute(
        "title", re.compile(f"Plan {steadiest} ")
    )
    act.press("Worst day")
    worst = recommend(small_result.plans, 5, "worst") + 1
    expect(answer(visit("Routes", solved))).to_contain_text(f"Plan {worst}:")
    assert len(solved.runs()) == 1


def test_the_front_the_lines_and_the_table_pick_together(visit, act, solved, small_result):
    page = visit("Trade-offs", solved)
    act.drawn()
    other = int(small_result.recommended == 0)
    page.locator("[data-testid=stDataFrame]").scroll_into_view_if_needed()
    page.locator(".dvn-scroller").click(position={"x": 67, "y": 50 + 30 * other}, delay=100)
    expect(answer(page)).to_contain_text(f"Your pick: Plan {other + 1},")
    act.drawn()  # until the script ends, the old chart stands beside the new one
    expect(page.locator(".st-key-front .legend")).to_contain_text("Your pick")
    act.press("Back to Plan")
    act.click_centre(
        page.locator(".st-key-front .scatterlayer .trace").first.locator(".point").last
    )
    expect(answer(page)).to_contain_text("Your pick: Plan")
    act.press("Back to Plan")
    act.click("tab", "Side by side")
    steadiest_last = page.locator(".st-key-parallel .scatterlayer .trace").nth(
        len(small_result.plans) - 2
    )
    act.click_centre(steadiest_last.locator(".point").first)
    expect(answer(page)).to_contain_text("Your pick: Plan")


def test_limits_and_weights_narrow_the_choice(visit, act, solved, small_result):
    page, plans = visit("Trade-offs", solved), small_result.plans
    act.click("tab", "Limits")
    field = page.get_by_role("spinbutton", name=re.compile("Average cost"))
    field.fill("1")
    field.press("Enter")
    expect(page.get_by_text("No plan meets your limits")).to_be_visible()
    field.fill(f"{plans[0].risk.mean + 0.001:.3f}")
    field.press("Enter")
    expect(answer(page)).to_contain_text("Recommended: Plan 1,")
    expect(page.get_by_text("They leave 1 plan")).to_be_visible()
    field.fill("")
    field.press("Enter")
    act.drawn()
    act.click("tab", "Weigh goals")
    drag_slider(page.locator(".st-key-weight-cost"), 0)
    steadiest = min(range(len(plans)), key=lambda index: plans[index].choosing.std)
    act.press(f"Pick Plan {steadiest + 1}")
    assert chosen_plan(solved).plan == plans[steadiest]


def test_searching_more_gives_a_run_to_compare(visit, act, solved):
    page = visit("Trade-offs", solved)
    act.press("Search more around this plan")
    expect(page.get_by_role("combobox", name="Run", exact=True)).to_be_visible(timeout=240_000)
    assert chosen_plan(solved).run_id == 2
    act.click("tab", "Compare runs")
    expect(page.locator(".st-key-overlay .scatterlayer .trace")).to_have_count(2)
    expect(page.locator(".st-key-progress .scatterlayer .trace")).to_have_count(2)
    expect(page.locator("th", has_text="Covers run 1")).to_be_attached()


def test_routes_are_drawn_coloured_and_replayed(visit, act, solved, small_result):
    page, plan = visit("Routes", solved), small_result.best
    expect(on_map(page, "path.route")).to_have_count(len(plan.routes))
    expect(on_map(page, ".stop-number")).to_have_count(len(small_result.problem.customers))
    expect(on_map(page, ".arrow").first).to_be_visible()
    act.press("Lateness")
    expect(on_map(page, ".legend")).to_contain_text("Days late")
    act.press("Worst day")
    expect(answer(page)).to_contain_text(f"costs €{plan.risk.worst:,.0f}")
    start = on_map(page, "output").inner_text()
    on_map(page, ".player button").click()
    expect(on_map(page, "output")).not_to_have_text(start)
    act.choose("Route", plan.routes[0].vehicle)
    expect(on_map(page, ".stop-number")).to_have_count(len(plan.routes[0].stops))
    expect(page.locator(".st-key-timeline")).to_contain_text("Back at the depot")
    assert all("openstreetmap" in url for url in page.blocked)


def test_a_stop_is_moved_kept_over_a_reload_and_put_back(visit, act, solved, small_result):
    page, plan = visit("Routes", solved), small_result.best
    act.drawn()
    act.click_centre(on_map(page, "path.stop").last)
    stop = plan.routes[-1].stops[-1]
    expect(page.get_by_role("combobox", name="Stop (or")).to_have_value(re.compile(rf"\({stop}\)"))
    act.choose("To route", re.compile(r"\(new\)"))
    act.click("button", "Move")
    expect(on_map(page, "path.route")).to_have_count(len(plan.routes) + 1)
    expect(cell(page, "+€")).to_be_attached()
    assert chosen_plan(solved).plan.routes[-1].stops == (stop,)
    expect(answer(visit("Routes", solved))).to_contain_text("with 1 move")
    act.click("tab", "Move a stop")
    act.click("button", "Undo")
    expect(on_map(page, "path.route")).to_have_count(len(plan.routes))
    assert chosen_plan(solved).plan == plan


def test_stress_days_shocks_and_promises(visit, act, solved):
    def average():
        return float(re.search(r"costs €([\d,.]+)", answer(page).inner_text())[1].replace(",", ""))

    page = visit("Stress test", solved)
    expect(page.locator(".st-key-cost-boxes path.box").first).to_be_attached()
    expect(cell(page, "Plan on averages")).to_be_attached()
    first, planned = answer(page).inner_text(), average()
    act.press("Draw new days")
    expect(answer(page)).not_to_have_text(first, use_inner_text=True)
    act.press("What if")
    drag_slider(page.locator(".st-key-shock-demand"), 1)
    expect(answer(page)).to_contain_text("100% more demand")
    assert average() > 1.1 * planned
    act.press("Back to as planned")
    expect(answer(page)).not_to_contain_text("more demand")
    page.keyboard.press("Escape")
    act.click("tab", "Where the risk is")
    expect(page.get_by_text(re.compile(r"of that arises on van-\d"))).to_be_visible()
    act.click("tab", "Promised and actual")
    for metric in ("distance", "pay"):
        expect(page.locator(f".st-key-promised-{metric} path.box")).to_have_count(2 * 4)
    expect(cell(page, "1086.59")).to_be_attached()


def test_hostile_names_stay_text(visit, act, session_with, small_result):
    name, problem = " ".join(HOSTILE), small_result.problem
    problem = problem.replace(
        customers=[customer.replace(name=name) for customer in problem.customers],
        units={"load": "[a](b)", "currency": "$"},
    )
    session = session_with(small_result.replace(problem=problem))
    page, dialogs = visit("Trade-offs", session), []
    page.on("dialog", lambda dialog: (dialogs.append(dialog.message), dialog.dismiss()))

    def no_markup():
        main = page.get_by_test_id("stMain")
        assert not main.locator('img[src="x"], a[href="b"], .katex').count()

    act.press(re.compile("bookmark_add"))
    short = "[a](b) <img src=x onerror=alert(1)> ${x} {{7*7}}"
    page.get_by_role("textbox", name="Name").fill(short)
    act.press("Save to the shortlist")
    expect(answer(page)).to_contain_text(short)
    no_markup()
    visit("Routes", session)
    act.choose("Route", small_result.best.routes[0].vehicle)
    act.click_centre(on_map(page, "path.stop").last)
    on_map(page, "path.stop").last.dispatch_event("mouseover")
    expect(on_map(page, ".leaflet-tooltip").last).to_contain_text(name)
    assert not on_map(page, 'img[src="x"]').count()
    expect(page.locator(".st-key-timeline")).to_contain_text("1. =1+1 <img src=x")
    no_markup()
    visit("Stress test", session)
    expect(page.locator(".st-key-exceedance .legend")).to_contain_text("[a](b) <img src=x")
    act.click("tab", "Where the risk is")
    expect(page.get_by_text(f"Look first at {name}")).to_be_visible()
    no_markup()
    assert not dialogs


def test_one_certain_plan_on_a_plane_with_stale_inputs(visit, act, session_with):
    customers = [{"demand": 6}, {"demand": 4, "y": 9}, {"demand": 9, "name": "Far farm"}]
    problem = plain_problem(*customers, fleet={"capacity": 10, "count": 1})
    result = solve(problem, SearchSettings(objectives=["cost"], iterations=50, workers=1, days=50))
    session = session_with(result)
    session.save_problem(problem.replace(customers=problem.customers[:2]))
    for title in PAGES:
        page = visit(title, session)
        expect(page.get_by_text("The inputs have changed since Run 1")).to_be_visible()
        expect(page.get_by_text("This plan leaves out 1 customer: Far farm")).to_be_visible()
        if title == "Trade-offs":
            expect(page.get_by_text("This run had one goal")).to_be_visible()
        if title == "Routes":
            expect(on_map(page, "path.route")).to_have_count(1)
        for tab in page.get_by_role("tab").all()[1:]:
            tab.click()
            act.drawn()
            expect(page.get_by_test_id("stException")).to_have_count(0)


def test_without_a_run_each_page_points_to_solve(visit, small_result):
    session = new_session(small_result.problem)
    for title in PAGES:
        expect(visit(title, session).get_by_role("link", name="Find plans")).to_be_visible()
