import pytest

from svrp_core.decision.scoring import score
from svrp_core.replanning.fleet_size import study_fleet
from svrp_core.simulation.simulator import Simulator
from svrp_core.views.charts.fleet_size import fleet_size_chart
from svrp_core.views.sentences.fleet_size import explanation, headline


def test_sizes_have_their_real_cost_and_too_few_vehicles_never_win(morning, quick):
    problem = morning.problem
    study = study_fleet(problem, morning.best, problem.fleet[0].name, quick.replace(iterations=200))
    smallest, best = study.sizes[0], study.sizes[study.best]
    assert all(size.used == size.offered for size in study.sizes)
    assert study.sizes[-1].offered == len(morning.best.routes) + 3
    assert smallest.plan.unserved
    assert smallest.plan.risk.mean < best.plan.risk.mean
    assert not best.plan.unserved
    for size in study.sizes:
        alone = score(Simulator(problem), size.plan, quick.days, quick.seed).risk.mean
        assert size.plan.risk.mean == pytest.approx(alone)
        assert size.extra.mean == pytest.approx(alone - best.plan.risk.mean, abs=0.01)
    assert headline(problem, study).startswith(f"Use {best.used} vehicles")
    assert f"With {best.used - 1}, " in explanation(problem, study)
    assert "left out" in fleet_size_chart(problem, study).layout.xaxis.ticktext[0]
