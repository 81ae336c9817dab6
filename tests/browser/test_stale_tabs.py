"""A tab goes on showing a session that has changed elsewhere, as in another tab."""

import re

import pytest
from playwright.sync_api import expect

from svrp_core.dashboard.chosen.choice import chosen_plan
from svrp_core.formats.samples import load_sample
from svrp_core.workspace.edits import with_another_kind, with_value, without_kind
from svrp_core.workspace.sessions import new_session
from tests.browser.typing_in import NAME_X, edit_stop, enter

__all__ = ["edit_stop", "enter"]


@pytest.fixture
def session(server):
    sample = load_sample("grocery")
    return new_session(sample.replace(customers=sample.customers[:8]))


def elsewhere(session, path, value):
    session.save_problem(with_value(session.problem, path, value))


def test_a_cell_is_saved_beside_rows_that_changed_elsewhere(visit, session, edit_stop):
    visit("Customers", session)
    _, edited, *rest = session.problem.customers
    elsewhere(session, "customers", [edited.replace(demand=7), *rest])
    edit_stop(2, NAME_X, "Corner shop")
    assert session.problem.customers == (edited.replace(demand=7, name="Corner shop"), *rest)


def test_fields_out_of_sight_write_nothing_back(visit, session, enter):
    page = visit("Uncertainty", session)
    for tab in ("Driving", "Short or late", "Orders"):
        page.get_by_role("tab", name=tab).click()
    changes = {
        "uncertainty.travel.level": 1.5,
        "uncertainty.service.minutes": 17,
        "rules.departure": "opening",
        "costs.late_return": not session.problem.costs.late_return,
    }
    expected = with_value(session.problem, "uncertainty.demand.level", 1.2)
    for path, value in changes.items():
        elsewhere(session, path, value)
        expected = with_value(expected, path, value)
    for level in ("110", "120"):
        enter("Level of orders", level)
    assert session.problem.replace(stated=()) == expected.replace(stated=())


def test_a_field_follows_its_kind_of_vehicle(visit, session, enter):
    session.save_problem(with_another_kind(with_another_kind(session.problem)))
    first, second, third = session.problem.fleet
    page = visit("Customers", session)
    page.get_by_role("tab", name="Fleet and costs").click()
    session.save_problem(without_kind(session.problem, first.name))
    enter("Capacity", "77", nth=1)
    elsewhere(session, "fleet.0.break_minutes", 45)  # in a part that is folded away
    enter("Capacity", "78", nth=1)
    enter("Capacity", "79", nth=1)
    second = second.replace(capacity=77, break_minutes=45)
    assert session.problem.fleet == (second, third.replace(capacity=79))
    session.save_problem(without_kind(session.problem, third.name))
    enter("Capacity", "80", nth=1)
    expect(page.get_by_text("was removed or renamed in another tab")).to_be_visible()
    assert session.problem.fleet == (second,)


def test_a_limit_undoes_no_other_preference(visit, solved, enter):
    page = visit("Trade-offs", solved)
    page.get_by_role("tab", name="Limits").click()
    expect(page.get_by_role("spinbutton", name="Vehicles")).to_be_visible()
    chosen_plan(solved).prefer(weight=3, measure="cvar", limits={"vehicles": 50})
    for limit in ("8000", "9000"):
        enter(re.compile("Average cost"), limit)
    expect(page.get_by_text("average cost at most €9,000")).to_be_visible()
    wanted = chosen_plan(solved).state.preferences
    assert (wanted.weight, wanted.measure) == (3, "cvar")
    assert wanted.limits == {"vehicles": 50, "cost": 9000}
