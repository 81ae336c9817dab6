"""Hypothesis strategies for problems that use every choice in the cost model, and for plans."""

from typing import get_args

from hypothesis import HealthCheck, Phase, settings
from hypothesis import strategies as st

from svrp_core.model.costs import Recourse
from svrp_core.model.locks import Keeps
from svrp_core.model.plan import Plan, Route
from svrp_core.model.problem import Problem
from svrp_core.model.uncertainty import LegDistribution, OrderDistribution


def seeded(examples):
    """Settings that give the same examples on every run, however slow the machine."""
    return settings(
        max_examples=examples,
        derandomize=True,
        deadline=None,
        database=None,
        phases=[Phase.explicit, Phase.generate],  # shrinking a whole problem takes minutes
        suppress_health_check=list(HealthCheck),
    )


def _one_of(*values):
    return st.sampled_from(values)


def _table(**fields):
    return st.fixed_dictionaries(fields)


_ORDER_DISTRIBUTIONS = get_args(OrderDistribution)
_PLANAR = _table(x=st.integers(-40, 40), y=st.integers(-40, 40))
_GLOBAL = _table(
    lat=st.integers(0, 30).map(lambda n: 52 + n / 100),
    lon=st.integers(0, 30).map(lambda n: 4 + n / 100),
)
_CUSTOMER_WINDOW = st.one_of(
    st.just({}),
    _table(window_start=st.integers(0, 700)),
    _table(window_end=st.integers(0, 700)),
    st.tuples(st.integers(440, 700), _one_of(0, 20, 120)).map(
        lambda pair: {"window_start": pair[0], "window_end": sum(pair)}
    ),
)
_DEPOT_HOURS = _table(window_start=_one_of(420, None, 0), window_end=_one_of(None, 560, 1000))
_ORDER = _table(
    demand=_one_of(5, 10, 0, 2.5, 8, 20, 45),  # 45 is above every capacity
    demand_std=_one_of(None, None, 0, 4),
    demand_distribution=_one_of(None, None, None, *_ORDER_DISTRIBUTIONS),
    order_probability=_one_of(None, None, None, None, None, 0.5, 0),
    service_minutes=_one_of(None, 0, 12),
)
_RUSH_HOURS = _one_of(
    [],
    [],
    [{"start": 450, "end": 540, "speed": 0.5}],
    [{"start": 520, "end": 530, "speed": 1.5}, {"start": 480, "end": 520, "speed": 0.3}],
    [{"start": 0, "end": 60, "speed": 0.7}, {"start": 600, "end": 1440, "speed": 0.8}],
)
_TRAVEL = _table(
    distribution=_one_of(*get_args(LegDistribution)),
    spread=_one_of(0.15, 0.5, 0),
    gamma_shift=_one_of(0.75, 0.25),
    gamma_scale=_one_of(0.25, 1),
    shared_spread=_one_of(0, 0.2),
    level=_one_of(1, 1.25),
    rush_hours=_RUSH_HOURS,
)
_SERVICE = _table(
    minutes=_one_of(0, 5),
    minutes_per_unit=_one_of(0, 0.5),
    spread=_one_of(0, 0.3),
    refill_minutes=_one_of(0, 10),
    per_customer=st.booleans(),
)
_COSTS = _table(
    late_per_minute=_one_of(1, 0, 2.5),
    early_per_minute=_one_of(1, 0, 0.5),
    window_shape=_one_of("linear", "squared"),
    late_return=st.booleans(),
    short_per_unit=_one_of(50, 0),
)
_RULES = _table(
    when_short=_one_of(*get_args(Recourse)),
    when_early=_one_of("wait", "serve"),
    windows=_one_of("soft", "hard", "ignore"),
    load_limit=_one_of("expected", "everyone", "none"),
    departure=_one_of("free", "opening"),
)
_EQUIPMENT = _table(
    count=_one_of(1, None, 2),
    volume_capacity=_one_of(None, 6, 2.5),
    reloads=_one_of(1, 0, 2),
    ends_at_last_stop=_one_of(False, False, True),
    break_after=_one_of(None, 45.37, 120.37),  # which no sum of round minutes meets exactly
    break_minutes=_one_of(30, 45, 0),
)


@st.composite
def problems(draw, most_customers=6, most_depots=3, most_kinds=3):
    """Any valid small problem. Its hard rules may leave no way to serve some customers."""
    depot_ids = [f"D{n}" for n in range(draw(st.integers(1, most_depots)))]
    ids = [str(n) for n in range(1, draw(st.integers(1, most_customers)) + 1)]
    location = draw(_one_of(_PLANAR, _PLANAR, _GLOBAL))
    travel = draw(_table(rounding=_one_of("none", "nearest", "dimacs"), speed=_one_of(None, 45)))
    if draw(st.booleans()):
        travel["matrices"] = draw(_matrices(depot_ids + ids))
    return Problem.parse(
        {
            "depots": [{"id": id_} | draw(location) | draw(_DEPOT_HOURS) for id_ in depot_ids],
            "customers": [
                {"id": id_} | draw(location) | draw(_CUSTOMER_WINDOW) | draw(_ORDER) for id_ in ids
            ],
            "fleet": [
                {"name": name} | draw(_kinds(depot_ids))
                for name in ("van", "truck", "bike")[: draw(st.integers(1, most_kinds))]
            ],
            "uncertainty": draw(_table(demand=_demands(ids), travel=_TRAVEL, service=_SERVICE)),
            "costs": draw(_COSTS),
            "rules": draw(_RULES),
            "travel": travel,
        }
    )


@st.composite
def fleet_problems(draw, **sizes):
    """As `problems`, with volume, reloads, breaks, open routes, priorities and locks."""
    problem = draw(problems(**sizes))
    fleet = [kind.replace(**draw(_EQUIPMENT)) for kind in problem.fleet]
    customers = [
        customer.replace(
            volume=draw(_one_of(2, 0, 0.7, 7)) if customer.demand else 0,
            priority=draw(_one_of(1, 1, 2, 5)),
        )
        for customer in problem.customers
    ]
    vehicles = [f"{kind.name}-{n + 1}" for kind in fleet for n in range(kind.count or 2)]
    ids = draw(st.permutations([*(customer.id for customer in customers), "cancelled"]))
    locks = []
    for vehicle in draw(st.lists(st.sampled_from(vehicles), max_size=2, unique=True)):
        count, keeps = draw(_one_of(2, 1, 3)), draw(_one_of(*get_args(Keeps)))
        if stops := ids[:count]:
            locks.append({"vehicle": vehicle, "stops": stops, "keeps": keeps})
        ids = ids[count:]
    return problem.replace(fleet=fleet, customers=customers, locks=locks)


@st.composite
def plans(draw, problem):
    """Any plan that serves each customer once. It may break hard rules."""
    stops, routes = draw(st.permutations([customer.id for customer in problem.customers])), []
    while stops:
        count = len(stops) - draw(st.integers(0, len(stops) - 1))
        one_a_stop = {"min_size": count, "max_size": count}
        may_reload = any(kind.reloads for kind in problem.fleet)
        route = Route(
            vehicle=f"{draw(st.sampled_from(problem.fleet)).name}-{len(routes) + 1}",
            departure=draw(_one_of(None, 480, 515.5)),
            stops=stops[:count],
            reloads=[stop for stop in stops[:count] if may_reload and draw(_one_of(0, 0, 1))],
            waits=draw(st.just(()) | st.lists(_one_of(0, 7.5, 30), **one_a_stop)),
            refill_below=draw(st.just(()) | st.lists(_one_of(0, 4.3, 11.3, 99), **one_a_stop)),
        )
        routes.append(route)
        stops = stops[count:]
    return Plan(routes=tuple(routes))


@st.composite
def problems_with_plans(draw):
    problem = draw(problems() | fleet_problems())
    return problem, draw(plans(problem))


def _kinds(depot_ids):
    return _table(
        count=_one_of(None, None, 1, 2),
        capacity=_one_of(20, 10, 30, None),
        depot=_one_of(None, *depot_ids),
        end_depot=_one_of(None, *depot_ids),
        shift=_one_of(None, 90, 480),
        route_limit=_one_of(None, None, 200),
        cost_per_vehicle=_one_of(0, 40),
        cost_per_km=_one_of(1, 0.4, 0),
        cost_per_driving_hour=_one_of(0, 15),
        pay_per_hour=_one_of(0, 24),
        overtime_per_hour=_one_of(0, 36),
    )


def _demands(ids):
    day = st.tuples(*[_one_of(4, 0, 10, 25)] * len(ids[:4]))  # later customers have no history
    history = _table(
        ids=st.just(ids[:4]),
        orders=st.lists(day, min_size=3, max_size=3),
        probabilities=_one_of((), (0.5, 0.25, 0.25)),
    )
    return _table(
        distribution=_one_of(*_ORDER_DISTRIBUTIONS, "history"),
        history=history,
        spread=_one_of(0.2, 0.5, 0),
        shared_spread=_one_of(0, 0.25),
        order_probability=_one_of(1, 1, 0.7),
        per_customer=st.booleans(),
        lot_size=_one_of(1, 2.5),
        level=_one_of(1, 1.5),
    )


def _matrices(ids):
    """Asymmetric, in any order, and free to break the triangle inequality."""
    row = st.lists(st.integers(0, 60), min_size=len(ids), max_size=len(ids))
    matrix = st.lists(row, min_size=len(ids), max_size=len(ids))
    return st.one_of(
        _table(ids=st.permutations(ids), distances=matrix, durations=matrix),
        _table(ids=st.permutations(ids), distances=matrix),
        _table(ids=st.permutations(ids), durations=matrix),
    )
