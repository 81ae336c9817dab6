from hypothesis import given

from svrp_core.decision.scoring import score
from svrp_core.model.plan import Plan
from svrp_core.model.problem import Problem
from svrp_core.model.result import Result
from svrp_core.model.search_settings import SearchSettings, Targets
from svrp_core.simulation.simulator import Simulator
from tests.reference.builders import bare_problem
from tests.reference.strategies import problems_with_plans, seeded


@seeded(60)
@given(problems_with_plans())
def test_a_result_reads_back_the_same_and_gives_the_same_figures_again(case):
    problem, plan = case
    settings = SearchSettings(days=50, seed=2**62, targets=Targets(on_time=0.9, stockout=0.1))
    scoring = settings.days, settings.seed, settings.targets
    result = Result(
        recommended=0,
        plans=(score(Simulator(problem), plan, *scoring),),
        problem=problem,
        settings=settings,
        seed=settings.seed,
        seconds=1,
        iterations=1,
    )
    read = Result.model_validate_json(result.model_dump_json())
    assert read == result
    assert score(Simulator(read.problem), read.best.bare(), *scoring) == result.best


def test_ids_and_names_stay_text():
    problem = bare_problem({"id": "007", "name": "Żabka & Söhne {{7*7}}"}, {"id": "7"})
    assert Problem.model_validate_json(problem.model_dump_json()).customers == problem.customers


def test_a_plan_needs_only_stops_and_they_may_be_numbers():
    [route] = Plan.parse({"routes": [{"stops": [17, "04"]}]}).routes
    assert (route.stops, route.departure, route.waits) == (("17", "04"), None, ())
