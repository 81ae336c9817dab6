from concurrent.futures import ThreadPoolExecutor

import pytest

from svrp_core.dashboard.uncertainty.history_state import history_state, remove_history, use_history
from svrp_core.fitting.options import HistoryOptions
from svrp_core.formats.sources import Upload
from svrp_core.model.assumptions import assumptions
from svrp_core.model.base import InputError
from svrp_core.simulation.sampling import Sampler
from svrp_core.workspace.sessions import new_session
from tests.fitting.histories import load, problem_of, upload, wide

WEEKS = {"a": [10, 11, 9, 10, 10, 4, 0] * 3, "b": [20, 19, 21, 20, 20, 0, 0] * 3}
PAIR = problem_of("a", "b")


def past(problem):
    return problem.uncertainty.demand.history


@pytest.mark.parametrize(
    ("text", "days"),
    [("mon-fri", (0, 1, 2, 3, 4)), ("Tue, thursday", (1, 3)), ("sat - mon", (0, 5, 6)), ("", ())],
)
def test_weekdays_are_read_as_people_write_them(text, days):
    assert HistoryOptions.parse({"weekdays": text}).weekdays == days


def test_closed_days_are_left_out_with_a_note_and_unlike_weekdays_pointed_out():
    orders = {id_: [*sizes[:8], 0, *sizes[9:]] for id_, sizes in WEEKS.items()}
    fitted, notes = load(PAIR, wide(orders))
    assert len(past(fitted).labels) == 17
    assert fitted.customers[0].order_probability == 1
    assert "Left out as closed, with no or hardly any orders: all Sundays; 2026-03-10." in notes
    assert "Saturdays bring 13% of a usual day's orders" in notes


def test_days_missing_from_a_list_of_orders_are_closed_unless_a_stranger_ordered():
    text = "id,date,qty\na,2026-03-02,1\nz,2026-03-03,1\na,2026-03-10,1\na,2026-03-11,1"
    fitted, notes = load(problem_of("a"), text)
    assert fitted.customers[0].order_probability == 0.75
    assert "all Thursdays to Sundays; 2026-03-04, 2026-03-09" in notes


def test_a_weekday_filter_fits_those_days_alone():
    fitted, notes = load(PAIR, wide(WEEKS), weekdays="mon-fri")
    assert [(c.demand, c.order_probability) for c in fitted.customers] == [(10, 1), (20, 1)]
    assert "closed" not in notes
    assert not any(name.startswith("uncertainty.demand") for name in assumptions(fitted))


@pytest.mark.parametrize(
    ("text", "options", "words"),
    [
        (wide(WEEKS), {"weekdays": "sun"}, "no orders from these customers on Sundays"),
        (wide(WEEKS), {"weekdays": "monday-fry"}, "'fry' is not a weekday"),
        (wide(WEEKS), {"hold_out": 18}, "leaves no orders to fit"),
        (wide({"a": [0, 0]}), {}, "no orders from these customers"),
        ("id,Day 1,Day 2\na,1,2", {"weekdays": "mon"}, "has no dates"),
        ("scenario,p,a\nx,1,2", {"hold_out": 1}, "scenarios, not real days"),
    ],
)
def test_options_that_leave_nothing_are_refused(text, options, words):
    with pytest.raises(InputError, match=words):
        load(PAIR, text, **options)


def test_customers_in_only_one_file_are_named_with_what_was_assumed():
    problem = problem_of("a", "b", {"id": "listed", "demand": 3}, "Mill Road")
    orders = WEEKS | {"Mill Raod": [1] * 21, "other": [1] * 21}
    fitted, notes = load(problem, wide(orders), weekdays="mon-fri")
    assert [customer.demand for customer in fitted.customers] == [10, 20, 3, 15]
    assert "their listed demand is assumed: 'listed'" in notes
    assert "'Mill Road'. They are assumed to be typical, with orders of 15 units on 100%" in notes
    assert "left out: 'Mill Raod' (did you mean 'Mill Road'?), 'other'" in notes


@pytest.mark.parametrize("resample", [False, True])
def test_held_out_days_do_not_shape_the_fit(resample):
    changed = {id_: [*sizes[:-4], 99, 1, 70, 0] for id_, sizes in WEEKS.items()}
    fitted, notes = load(PAIR, wide(WEEKS), hold_out=3, resample=resample)
    assert fitted == load(PAIR, wide(changed), hold_out=3, resample=resample)[0]
    assert "Held out for a back-test: 3 days (2026-03-19 to 2026-03-21)" in notes


def test_resampling_draws_whole_open_days_and_is_labelled_in_sample():
    fitted, notes = load(PAIR, wide(WEEKS), resample=True)
    drawn = Sampler(fitted).draw(128, (1,)).demand[0, 1:].T.clip(0)
    assert set(map(tuple, drawn.tolist())) == {(10, 20), (11, 19), (9, 21), (4, 0)}
    assert fitted.in_sample
    assert "in-sample" in notes


def test_a_session_refits_its_file_and_can_take_it_out_again():
    listed = problem_of({"id": "a", "demand": 7, "demand_std": 2}, "b")
    session = new_session(listed)
    use_history(session, upload(wide(WEEKS)))
    use_history(session, weekdays=[5], resample=True)
    assert (session.problem.customers[0].demand, session.problem.in_sample) == (4, True)
    use_history(session, weekdays=[6])
    assert "on Sundays" in history_state(session, session.problem).fault
    assert session.problem.customers[0].demand == 4
    remove_history(session)
    assert session.problem == listed


def test_fitting_holds_up_no_other_tab_and_undoes_none_of_its_edits():
    session = new_session(PAIR)

    class SlowUpload(Upload):
        def __getattribute__(self, name):
            if name == "data" and session.problem.name != "Edited":
                with ThreadPoolExecutor(1) as other_tab:
                    other_tab.submit(session.rename, "Edited").result()
            return super().__getattribute__(name)

    file = upload(wide(WEEKS))
    use_history(session, SlowUpload(file.name, file.data), weekdays=[0])
    assert (session.problem.name, session.problem.customers[1].demand) == ("Edited", 20)


def test_a_kept_file_waits_for_new_customers_and_yields_to_their_own_history():
    session = new_session(PAIR)
    use_history(session, upload(wide(WEEKS)), weekdays=[0])
    session.save_problem(problem_of("b"))
    assert history_state(session, session.problem).notes == ()
    use_history(session)
    assert session.problem.customers[0].demand == 20
    session.save_problem(load(problem_of("z"), wide({"z": [1, 2, 6]}))[0])
    use_history(session, hold_out=1)
    assert session.problem.customers[0].demand == 1.5
