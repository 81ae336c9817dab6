import pytest

from svrp_core.model.assumptions import assumptions
from svrp_core.model.base import InputError
from svrp_core.model.published import MODELS
from svrp_core.model.search_settings import SearchSettings
from svrp_core.workspace.drafts import draft_of, save_rows, unfinished_tables
from svrp_core.workspace.edits import (
    path_now,
    with_another_kind,
    with_search_value,
    with_stated,
    without_kind,
)
from svrp_core.workspace.own_values import leave_model, use_model
from svrp_core.workspace.rows import CUSTOMERS, DEPOTS, RUSH_HOURS, minutes_of


def test_a_value_that_was_set_is_no_longer_assumed(problem):
    changed = with_stated(with_another_kind(problem), "fleet.0.pay_per_hour", 30)
    assert [kind.pay_per_hour for kind in changed.fleet] == [30, 24]
    assert set(assumptions(problem)) - set(assumptions(changed)) == {"fleet.pay_per_hour"}


def test_kinds_get_names_of_their_own_and_one_must_stay(problem):
    three = with_another_kind(with_another_kind(problem))
    assert [kind.name for kind in without_kind(three, "van").fleet] == ["kind 2", "kind 3"]
    with pytest.raises(InputError, match="at least one"):
        without_kind(problem, "van")


def test_parameters_go_with_their_method():
    settings = SearchSettings(algorithm="moea", parameters={"population": 9})
    assert with_search_value(settings, "targets.on_time", 0.9).parameters == {"population": 9}
    assert with_search_value(settings, "algorithm", "mapm").parameters == {}


@pytest.mark.parametrize("benchmark", [None, {}])
@pytest.mark.parametrize("table", [CUSTOMERS, DEPOTS, RUSH_HOURS])
def test_an_untouched_table_changes_nothing(problem, table, benchmark):
    rush = [{"start": 420, "end": 1440, "speed": 0.7}]
    problem = with_stated(problem, RUSH_HOURS.path, rush).replace(benchmark=benchmark)
    assert table.into(problem, table.of(problem)) == problem


@pytest.mark.parametrize(
    ("text", "minutes"),
    [("8", 480), (" 08:30 ", 510), ("1:30+1", 1530), ("2:15 PM", 855), ("12am", 0), ("5 min", 5)],
)
def test_times_are_read_as_people_type_them(problem, text, minutes):
    assert minutes_of(problem, text) == minutes


def test_a_new_row_gets_a_free_id_and_a_blank_row_is_skipped(problem):
    new = [{"id": None, "name": " "}, {"lat": 52, "lon": 4}, {"id": "15", "lat": 52, "lon": 4}]
    changed = CUSTOMERS.into(problem, CUSTOMERS.of(problem) + new)
    assert [customer.id for customer in changed.customers[11:]] == ["012", "16", "15"]


def test_every_faulty_row_is_named(problem):
    rows = CUSTOMERS.of(problem)
    rows[1]["demand"], rows[4]["window_end"] = -2, "930"
    with pytest.raises(InputError, match=r"Row 2 \(Shop 2\): demand.*\nRow 5 .*'930' is not a"):
        CUSTOMERS.into(problem, rows)


def test_an_unfinished_table_is_kept_until_it_is_mended(session, problem):
    rows = [*CUSTOMERS.of(problem), {"name": "New shop"}]
    save_rows(session, problem, CUSTOMERS, rows)
    assert session.problem == problem
    assert draft_of(session, problem, CUSTOMERS).rows == rows
    assert unfinished_tables(session, problem) == [CUSTOMERS]
    other = problem.replace(customers=problem.customers[:3])
    assert draft_of(session, other, CUSTOMERS) is None

    rows[-1] |= {"lat": 52, "lon": 4}
    save_rows(session, problem, CUSTOMERS, rows)
    assert session.problem.customers[-1].name == "New shop"
    assert not unfinished_tables(session, problem)


def test_a_table_that_is_saved_late_undoes_no_other_tabs_edit(session, problem):
    session.change_problem(lambda now: with_stated(now, "fleet.0.capacity", 99))
    saved = save_rows(session, problem, CUSTOMERS, CUSTOMERS.of(problem)[1:])
    assert (saved.fleet[0].capacity, len(saved.customers)) == (99, 11)

    rows = CUSTOMERS.of(problem)[:5]
    assert save_rows(session, problem, CUSTOMERS, rows) == saved
    draft = draft_of(session, saved, CUSTOMERS)
    assert (draft.rows, draft.fault[:19]) == (rows, "Another tab changed")


def test_a_field_follows_its_kind_when_another_tab_removes_one(problem):
    shown = with_another_kind(problem)
    now = without_kind(shown, "van")
    assert path_now(shown, now, "fleet.1.capacity") == "fleet.0.capacity"
    with pytest.raises(InputError, match="another tab"):
        path_now(shown, now, "fleet.0.capacity")


def test_road_distances_never_outlive_a_move(session, problem, monkeypatch):
    monkeypatch.delenv("SVRP_OSRM", raising=False)
    ids = [place.id for place in problem.places]
    matrices = {"ids": ids, "distances": [[1] * 13] * 13, "source": "osrm"}
    problem = problem.replace(travel={"matrices": matrices})
    session.save_problem(problem)
    rows = CUSTOMERS.of(problem)[1:]
    problem = save_rows(session, problem, CUSTOMERS, rows)
    assert (len(problem.customers), problem.travel.matrices.source) == (11, "osrm")

    rows[0]["lat"] = 53
    assert save_rows(session, problem, CUSTOMERS, rows) == problem
    assert "needs road distances" in draft_of(session, problem, CUSTOMERS).fault


def test_own_values_come_back_after_published_models(session, problem):
    own = with_stated(problem, "costs.late_per_minute", 7)
    session.save_problem(own)
    for name in MODELS:
        use_model(session, name)
        assert session.problem.model == name
    leave_model(session)
    assert session.problem == own
