import numpy as np
import pytest

from svrp_core.decision import preferences
from svrp_core.decision.editing import Move
from svrp_core.decision.exploration import MOST_SHORTLISTED, Exploration, PlanRef
from svrp_core.decision.preferences import Preferences, Reign
from svrp_core.decision.risk import cvar, tail_shares
from svrp_core.model.base import InputError


def test_the_runs_own_weight_holds_until_the_slider_moves(result):
    assert preferences.recommended(result, Preferences()) == 1
    assert preferences.recommended(result, Preferences(weight=0)) == 0
    assert preferences.recommended(result, Preferences(weight=2, measure="cvar")) == 2


def test_the_strip_changes_plan_where_the_lines_cross(result):
    steps = preferences.weight_steps(result, Preferences())
    expected = [Reign(0, 0, 1), Reign(1, 1.05, 3), Reign(2, 3.05, 5)]
    assert preferences.reigns(result, Preferences(), steps) == expected


def test_the_choosing_days_decide(result):
    first, *others = result.plans
    lucky = first.replace(choosing=first.risk.replace(mean=200))
    assert (
        preferences.recommended(result.replace(plans=(lucky, *others)), Preferences(weight=0)) == 1
    )


@pytest.mark.parametrize(
    ("limits", "allowed", "best"),
    [
        ({"vehicles": 6}, [0, 1], 1),
        ({"vehicles": 5}, [0], 0),
        ({"vehicles": 6, "on_time": 0.95}, [1], 1),
        ({"vehicles": 4}, [], 2),  # limits that nothing meets are set aside
    ],
)
def test_limits(result, limits, allowed, best):
    wanted = Preferences(weight=5, limits=limits)
    assert preferences.within_limits(result.plans, wanted) == allowed
    assert preferences.recommended(result, wanted) == best


def test_ties_follow_the_measure():
    rng = np.random.default_rng(0)
    steady = rng.normal(100, 1, 4000)
    costs = [steady, rng.permutation(steady), steady + 1, 100 + 9 * (steady - steady.mean())]
    assert preferences.ties(costs, 0, 0, "std") == [1, 3]
    assert preferences.ties(costs, 0, 1, "std") == [1]
    assert preferences.ties(costs, 0, 1, "cvar") == [1]
    assert preferences.ties(costs, 0, 1, "worst") == []


def test_tail_shares_average_to_cvar():
    costs = np.random.default_rng(1).gamma(2, size=1234)
    assert tail_shares(costs).mean() == pytest.approx(cvar(costs))


def test_a_fixed_cost_does_not_change_what_weights_mean():
    figures = [{"cost": 1, "on_time": 0.8}, {"cost": 2, "on_time": 0.9}]
    dearer = [row | {"cost": row["cost"] + 1000} for row in figures]
    for rows in (figures, dearer):
        assert preferences.closeness(rows, {"cost": 3, "on_time": 1}) == pytest.approx([0.75, 0.25])


def test_a_closer_search_uses_the_default_search_and_the_slider(result):
    settings = result.settings.replace(algorithm="moea", parameters={"size": 9}, iterations=5)
    closer = preferences.closer_search(result.replace(settings=settings), Preferences(weight=4))
    assert (closer.algorithm, closer.parameters, closer.iterations) == ("auto", {}, None)
    assert (closer.risk, closer.seed, closer.objectives) == (4, 1, ("cost", "std"))


def test_a_new_run_takes_the_stage_and_loses_no_work():
    plan, move = PlanRef(run=1, index=0), Move(stop="1", vehicle="van-1", position=0, routes=())
    state = Exploration().up_to(1).preferring(weight=3).shortlisting(plan, " Safe  one ")
    state = state.editing(plan, (move,))
    assert state.up_to(1) == state
    later = state.up_to(2)
    assert (later.run, later.pick, later.preferences.weight) == (2, None, None)
    assert later.drafts == (plan.replace(moves=(move,)),)
    assert [entry.name for entry in later.shortlist] == ["Safe one"]
    undone = later.editing(later.drafts[0], ())
    assert (undone.run, undone.pick, undone.drafts) == (1, plan, ())


def test_the_shortlist_renames_and_refuses():
    state = Exploration()
    for index in range(MOST_SHORTLISTED):
        state = state.shortlisting(PlanRef(run=1, index=index), str(index))
    first = PlanRef(run=1, index=0)
    assert len(state.shortlisting(first, "New").shortlist) == MOST_SHORTLISTED
    for ref, name, fault in [
        (first, " ", "empty"),
        (first, "1", "already"),
        (PlanRef(run=2, index=0), "More", "Remove one"),
    ]:
        with pytest.raises(InputError, match=fault):
            state.shortlisting(ref, name)
