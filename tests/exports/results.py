"""Results around plans that are written out, so that no search is needed."""

from svrp_core.decision.scoring import score
from svrp_core.model.costs import Rules
from svrp_core.model.fleet import VehicleKind
from svrp_core.model.places import Customer, Depot
from svrp_core.model.plan import Plan, Route, Unserved
from svrp_core.model.problem import Problem, Units
from svrp_core.model.result import Result
from svrp_core.model.search_settings import SearchSettings
from svrp_core.simulation.simulator import Simulator

HOSTILE = (
    "=1+1",
    "<img src=x onerror=alert(1)>",
    "${x}",
    "{{7*7}}",
    "[a](b)",
    "Żabka & Söhne",
    "</script><b>x",
    "http://example.org",
)
AWKWARD_IDS = ("007", "7", "'=a", "-5", 'a,"b";c', "1e5", "Total", " padded ", "n/a", "two\nlines")
TRUCK = "=truck <b>"


def result_of(problem, *plans, days=500):
    scored = [score(Simulator(problem), plan, days, seed=3) for plan in plans]
    settings = SearchSettings(objectives=("cost", "std"), days=days, seed=3)
    return Result(
        recommended=len(plans) - 1,
        plans=scored,
        problem=problem,
        settings=settings,
        seed=3,
        seconds=0,
        iterations=0,
    )


def plan_of(*routes):
    return Plan(routes=[Route(stops=stops) for stops in routes])


def hostile_result():
    """Two kinds, two depots, waits, refill levels, a customer left out, and awkward text."""
    ids = [*HOSTILE, *AWKWARD_IDS, "@left"]
    customers = [
        Customer(
            id=customer,
            name=HOSTILE[at % len(HOSTILE)],
            address=f"+{at} High Street",
            lat=-33.9 + 0.013 * (at % 5),
            lon=-70.7 + 0.021 * (at // 5),
            demand=4 + at % 3,
            window_start=480,
            window_end=540 + 10 * at,
        )
        for at, customer in enumerate(ids)
    ]
    problem = Problem(
        name=" ".join(HOSTILE[:4]),
        depots=[
            Depot(id="D", name="=Main", lat=-33.88, lon=-70.66, window_start=450),
            Depot(id="0", lat=-33.85, lon=-70.6),
        ],
        customers=customers,
        fleet=[
            VehicleKind(count=3, capacity=30),
            VehicleKind(name=TRUCK, count=2, capacity=50, depot="0", end_depot="D"),
        ],
        rules=Rules(when_short="refill_early"),
        units=Units(load="<i>crates", currency="$"),
    )
    routes = [
        Route(
            vehicle=f"{TRUCK}-1",
            departure=472.3456,
            stops=ids[7:18],
            waits=[0, 2.125, *[0] * 8, 1.5],
            refill_below=[*[0] * 9, 3.375, 4.25],
        ),
        Route(vehicle="van-2", departure=1450, stops=ids[:2]),
        Route(vehicle="van-1", departure=480, stops=ids[6:1:-1]),
    ]
    unserved = [Unserved(id="@left", reason="fleet full", remedy="Add a vehicle.")]
    return result_of(problem, Plan(routes=routes, unserved=unserved))
