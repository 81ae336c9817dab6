import pytest

from svrp_core.dashboard.chosen.choice import chosen_plan
from svrp_core.formats.plans import read_plan
from svrp_core.formats.sources import Upload
from svrp_core.views.sentences.today import today_faults, today_verdict
from svrp_core.workspace.sessions import new_session
from svrp_core.workspace.today import forget_today, save_today


def test_todays_plan_meets_the_runs_days_and_follows_each_upload(morning):
    problem, session = morning.problem, new_session(morning.problem)
    session.add_result(morning)

    def upload(plan):
        save_today(session, "today.csv", plan)
        choice = chosen_plan(session)
        assert choice.options()[choice.today] == "Plan in use today"
        return choice.plan_at(choice.today)

    assert upload(morning.best.bare()).risk.mean == pytest.approx(morning.best.risk.mean)
    rows = "vehicle,customer\n" + "".join(f'Anna,"{c.name}"\n' for c in problem.customers[1:])
    today = upload(read_plan(Upload("today.csv", rows.encode()), problem))
    assert today_faults(problem, today)[0] == "The route of Anna is loaded above its capacity."
    assert "serves 1 customer more" in today_verdict(problem, today, morning.best, "Ours")[1]
    forget_today(session)
    assert chosen_plan(session).today is None
