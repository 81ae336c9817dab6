"""The Customers and Uncertainty pages."""

import pytest
from playwright.sync_api import expect

from svrp_core.formats.samples import load_sample
from svrp_core.workspace.edits import with_value
from svrp_core.workspace.sessions import new_session
from tests.browser.typing_in import NAME_X, ORDER_X, edit_stop, enter

__all__ = ["edit_stop", "enter"]

ODD_NAMES = [
    "=1+1",
    "<img src=x onerror=alert(1)>",
    "${x}",
    "{{7*7}}",
    "[a](b)",
    "Żabka & Söhne",
    "**a** $b$ :red[c] :smile: www.example.com -> `d`",
]


@pytest.fixture
def session(server):
    sample = load_sample("grocery")
    return new_session(sample.replace(customers=sample.customers[:8]))


def test_an_edited_cell_is_saved_and_a_bad_one_is_kept(visit, session, edit_stop, settle):
    before = session.problem
    page = visit("Customers", session)
    expect(page.frame_locator("iframe").first.locator("path.stop")).to_have_count(8)
    edit_stop(1, ORDER_X, "500")
    expect(page.get_by_test_id("stAlert").first).to_contain_text("above the largest capacity")
    assert session.problem == with_value(before, "customers.0.demand", 500)

    edit_stop(2, ORDER_X, "-3")
    edit_stop(3, NAME_X, "Corner shop")
    page.reload()
    expect(page.get_by_text("Row 2 (Thistle Market): demand")).to_be_visible()
    settle()
    edit_stop(2, ORDER_X, "3")
    expect(page.get_by_text("not in use yet")).to_have_count(0)
    customers = session.problem.customers
    assert (customers[1].demand, customers[2].name) == (3, "Corner shop")


def test_the_fleet_is_saved_and_a_refused_value_stays(visit, session, enter):
    page = visit("Customers", session)
    page.get_by_role("tab", name="Fleet and costs").click()
    enter("Capacity", "0")
    expect(page.get_by_text("Not saved. The value should be greater than 0")).to_be_visible()
    enter("How many", "4")
    expect(page.get_by_role("spinbutton", name="Capacity")).to_have_value("0")
    enter("Capacity", "")
    expect(page.get_by_text("Not saved")).to_have_count(0)
    page.get_by_role("button", name="Add a kind of vehicle").click()
    expect(page.get_by_role("spinbutton", name="Capacity")).to_have_count(2)
    assert [(kind.count, kind.capacity) for kind in session.problem.fleet] == [(4, None)] * 2


def test_hired_trucks_and_fair_workloads_take_a_click_each(visit, session, enter, settle):
    page = visit("Customers", session)
    page.get_by_role("tab", name="Fleet and costs").click()
    page.get_by_role("button", name="Add hired trucks").click()
    expect(page.get_by_role("textbox", name="Kind of vehicle").last).to_have_value("hired")
    visit("Solve", session).get_by_text("Fair workloads").click()
    page.get_by_text("Also find plans with more even days").click()
    settle()
    enter("No route longer than", "300")
    assert session.settings.objectives[-1] == "longest_route"
    assert [kind.route_limit for kind in session.problem.fleet] == [300, 300]


def test_a_distribution_is_put_in_words_and_undoes_no_other_change(visit, session, enter):
    page = visit("Uncertainty", session)
    session.save_problem(with_value(session.problem, "uncertainty.demand.level", 2))  # elsewhere
    enter("Chance that a customer orders", "75")
    expect(page.get_by_text("A typical customer orders")).to_contain_text("nothing on 25% of days")
    expect(page.get_by_role("spinbutton", name="Level of orders")).to_have_value("200")
    page.reload()
    expect(page.get_by_role("spinbutton", name="Chance that a customer")).to_have_value("75")
    demand = session.problem.uncertainty.demand
    assert (demand.level, demand.order_probability) == (2, 0.75)


def test_a_published_model_can_be_tried_and_left(visit, session):
    before = session.problem
    page = visit("Uncertainty", session)
    page.get_by_role("tab", name="Published models").click()
    page.get_by_role("button", name="Use this model").click()
    expect(page.get_by_text("A typical customer orders")).to_contain_text("20 minutes every day")
    assert session.problem.model == "deterministic"
    page.get_by_role("button", name="Back to my own values").click()
    expect(page.get_by_text("A typical customer orders")).to_contain_text("on 9 days in 10")
    assert session.problem == before


@pytest.mark.parametrize("title", ["", "Customers", "Uncertainty", "Solve"])
def test_odd_names_stay_text(visit, session, title):
    problem, text = session.problem, " ".join(ODD_NAMES)
    customers = [
        customer.replace(id=name, name=name, demand=500)  # too much, so that warnings name them
        for customer, name in zip(problem.customers, ODD_NAMES, strict=False)
    ]
    units = {"load": text, "currency": text}
    session.save_problem(problem.replace(name=text, customers=customers, units=units))
    main = visit(title, session).get_by_test_id("stMain")
    expect(main).to_contain_text(ODD_NAMES[0])
    assert text in main.text_content().replace("\u2060", "")
    read = main.locator("img[src=x], code:text-is('d'), .katex, a[href='b'], a[href*='example']")
    expect(read).to_have_count(0)
