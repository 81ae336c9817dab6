"""The value of a changed tour on one block of days: quick, and good enough to steer by."""

from svrp_core.search.kernel.state import (
    BY_ESTIMATE,
    BY_POISSON,
    KEPT_TRIAL,
    NOW,
    WITH_TRIAL,
    Search,
)
from svrp_core.search.kernel.values import (
    clear_misses,
    copy_days,
    exchange_days,
    mean_value,
    risk_value,
    short_days,
    target_excess,
)
from svrp_core.simulation.kernel.arrays import (
    BLOCK,
    COST,
    NEVER,
    Days,
    Itinerary,
    Network,
    Record,
    Scratch,
)
from svrp_core.simulation.kernel.compiling import as_int, inlined, inner, pasted
from svrp_core.simulation.kernel.driving import block_count, block_width
from svrp_core.simulation.kernel.entry import simulate_block
from svrp_core.simulation.kernel.timetable import leaving_at, set_lawful_timetable

UNLAWFUL = NEVER


@inner
def next_block(s: Search) -> None:
    """Screen on other days. Every tour was judged on them, so nothing is simulated."""
    block = s.tally.block = (s.tally.block + 1) % block_count(s.days)
    for slot in range(s.tally.slots):
        s.now.tours[slot].screened = s.judged.values[slot, block]
        if s.tactics.risky:
            copy_days(s.judged.costs[slot, block], s.now.costs[slot])
    if s.tactics.risky:
        copy_days(s.judged.total[block * BLOCK : (block + 1) * BLOCK], s.total[NOW])
        s.tally.screened_risk = risk_value(s.goal, s.total[NOW])


@inner
def load_trial(s: Search, slot: int, position: int, customer: int) -> int:
    """Copy a tour's stops to `s.trial`, with a customer at `position` unless that is 0."""
    trial, stops, length = s.trial, s.now.stops[slot], 0
    for old in range(1, s.now.tours[slot].length + 2):
        if old == position:
            trial[length] = customer
            length += 1
        trial[length] = stops[old]
        length += 1
    return length - 1


@pasted
def trial_route(s: Search, kind: int, length: int) -> Itinerary:
    plan = s.trial_plan
    return Itinerary(kind, 0.0, s.trial[:length], plan[0, :length], plan[1, :length])


@pasted
def screen_trial(s: Search, tour: Record, kind: int, length: int) -> float:
    """The value of `s.trial` with a tour's timetable. Its days' costs stay in the van."""
    route = trial_route(s, kind, length)
    if s.tactics.scoring == BY_POISSON:
        return _poisson_value(s, route)
    return _simulated_value(s.net, s.days, s.tally.block, route, s.work, s.goal, tour)


@inner
def _simulated_value(
    net: Network,
    days: Days,
    block: int,
    route: Itinerary,
    work: Scratch,
    goal: Record,
    tour: Record,
) -> float:
    width = block_width(days, block)
    if len(route.stops) == 0:
        work.van.figures[COST][:] = 0
        return 0.0
    departure, lawful = set_lawful_timetable(net, route, tour.margin, tour.delay, work)
    if not lawful:
        return UNLAWFUL
    clear_misses(work, route)
    simulate_block(net, days, block, leaving_at(route, departure), work)
    value = mean_value(goal, work.van, width)
    if goal.target_weight:
        short = short_days(work.van, width)
        value += goal.target_weight * target_excess(net, goal, route, work, short, width)
    return value


@inner
def _poisson_value(s: Search, route: Itinerary) -> float:
    net, kind, trips = s.net, s.net.kinds[route.kind], s.return_trips[route.kind]
    here, lots, distance = kind.start, 0, 0.0
    for stop in route.stops:
        more = min(lots + int(net.places[stop].mean_load / s.tactics.lot + 0.5), len(trips) - 1)
        there_and_back = s.inward[kind.start, stop] + net.distance[kind.start, stop]
        distance += net.distance[here, stop] + (trips[more] - trips[lots]) * there_and_back
        here, lots = as_int(stop), more
    rates = s.rates[route.kind]
    value = rates.vehicle + rates.distance * (distance + net.distance[here, kind.end])
    return float(value) if len(route.stops) else 0.0


@inlined
def estimated_value(s: Search, tour: Record) -> float:
    rates = s.rates[tour.kind]
    value = rates.vehicle + rates.distance * tour.distance
    if s.tactics.timed:
        value += rates.driving * tour.driving + tour.estimate
    return float(value) if tour.length else 0.0


@inner
def change_if_adopted(s: Search, slot: int, value: float) -> float:
    """What the plan's value would gain if the trial that was just screened replaced a tour."""
    change = value - s.now.tours[slot].screened
    if s.tactics.risky and value < UNLAWFUL:
        exchange_days(
            s.total[NOW], s.work.van.figures[COST], s.now.costs[slot], s.total[WITH_TRIAL]
        )
        change += risk_value(s.goal, s.total[WITH_TRIAL]) - s.tally.screened_risk
    return float(change)


@inlined
def keep_trial_costs(s: Search) -> None:
    if s.tactics.risky:
        copy_days(s.work.van.figures[COST], s.total[KEPT_TRIAL])


@inner
def adopt(s: Search, slot: int, value: float) -> None:
    """Give a touched tour its new value, and the costs that `keep_trial_costs` kept."""
    s.tally.change += value - s.now.tours[slot].screened
    s.now.tours[slot].screened = value
    if s.tactics.risky:
        exchange_days(s.total[NOW], s.total[KEPT_TRIAL], s.now.costs[slot], s.total[WITH_TRIAL])
        copy_days(s.total[WITH_TRIAL], s.total[NOW])
        copy_days(s.total[KEPT_TRIAL], s.now.costs[slot])
        risk = risk_value(s.goal, s.total[NOW])
        s.tally.change += risk - s.tally.screened_risk
        s.tally.screened_risk = risk


@pasted
def screen_touched(s: Search) -> bool:
    """Screen every touched tour as it stands. False if one breaks a hard rule."""
    lawful = True
    for index in range(s.tally.touched):
        slot = as_int(s.touched[index])
        tour = s.now.tours[slot]
        if not tour.lawful:
            value = UNLAWFUL
        elif s.tactics.scoring == BY_ESTIMATE:
            value = estimated_value(s, tour)
        else:
            value = screen_trial(s, tour, tour.kind, load_trial(s, slot, 0, 0))
        if value >= UNLAWFUL:
            lawful = False
            break
        keep_trial_costs(s)
        adopt(s, slot, value)
    return lawful
