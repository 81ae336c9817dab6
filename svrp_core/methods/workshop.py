"""What every method works with: the problem's arrays, random numbers, scoring and reporting."""

from collections.abc import Sequence

import numpy as np

from svrp_core.decision.pareto import well_spread
from svrp_core.decision.risk import TAIL
from svrp_core.methods import networks
from svrp_core.methods.kernel.draft import END, new_draft
from svrp_core.methods.kernel.insertion import fit_fleet, insert_all
from svrp_core.methods.kernel.rules import faults_alone, make_lawful
from svrp_core.methods.kernel.scoring import score_plans, timetable
from svrp_core.methods.population import Population
from svrp_core.methods.reserve import Reserve
from svrp_core.model.plan import Plan, Unserved
from svrp_core.model.progress import Candidate
from svrp_core.model.search_settings import METRICS, OBJECTIVES, Objective, SearchSettings
from svrp_core.search.monitor import Monitor
from svrp_core.search.plans import explain
from svrp_core.simulation.kernel import arrays
from svrp_core.simulation.kernel.arrays import Days, Doubles, Floats, Ints, Itinerary, Network
from svrp_core.simulation.sampling import Purpose
from svrp_core.simulation.simulator import Simulator

_EXCESS_LOSS = 1e12  # for each route beyond the fleet
_MOST_SHOWN = 20
_SECONDS_BETWEEN_REPORTS = 1.0
_NO_ROOM = {
    "reason": "this method found no room in the fleet",
    "remedy": "Add a vehicle, or use the default search.",
}


class Workshop:
    def __init__(
        self,
        simulator: Simulator,
        settings: SearchSettings,
        monitor: Monitor,
        start: Sequence[Plan] = (),
    ) -> None:
        self.simulator, self.settings, self.monitor = simulator, settings, monitor
        self.net = simulator.network  # a method that plans on averages replaces it
        self.reserve = Reserve(simulator, settings, monitor)
        self.strict = networks.strict(self.net)
        self.draft = new_draft(self.net)
        self.rng = np.random.default_rng((settings.seed, Purpose.SEARCH))
        self.fleet_size = int(self.net.kinds[0]["count"])
        self.promises: tuple[Objective, ...] = (*settings.objectives, "cost", "distance", "pay")
        everyone = np.arange(self.net.rules["depots"], len(self.net.places), dtype=np.int32)
        faults = np.zeros_like(everyone)
        faults_alone(self.net, self.draft, everyone, faults)
        self.customers = everyone[faults == 0]
        self._unservable = [explain(simulator, stop) for stop in everyone[faults != 0].tolist()]
        self._start = start
        self._draws = self._iterations = self._next_report = 0
        self._reported_at = 0.0

    def new_days(self, count: int) -> Days:
        self._draws += 1
        return self.simulator.sampler.draw(count, (self.settings.seed, Purpose.SEARCH, self._draws))

    def genes_of(self, routes: Sequence[Ints] = ()) -> Ints:
        genes, first = np.full(2 * len(self.customers) + 1, END, np.int32), 0
        for stops in routes:
            genes[first : first + len(stops)] = stops
            first += len(stops) + (len(stops) > 0)
        return genes

    def start_genes(self, most: int) -> list[Ints]:
        """The plans to continue from, with the customers that they lack inserted."""
        index_of, plans = self.simulator.packer.index_of, []
        for plan in self._start[:most]:
            waiting = dict.fromkeys(self.customers.tolist(), True)
            routes = [
                np.array([index_of[s] for s in r.stops if waiting.pop(index_of.get(s), False)])
                for r in plan.routes
            ]
            plans.append(self.genes_of(routes))
            make_lawful(self.net, self.draft, plans[-1])
            missing = np.fromiter(waiting, np.int32)
            insert_all(self.strict, self.net, self.draft, plans[-1], missing)
        return plans

    def inserted_at_random(self, count: int) -> Ints:
        """The start plans, then plans made by cheapest insertion in a random order.

        Fewer are made once the run is over, but at least one.
        """
        plans = self.start_genes(count)
        while len(plans) < count and not (plans and self.monitor.done):
            plans.append(self.genes_of())
            order = self.rng.permutation(self.customers)
            insert_all(self.strict, self.net, self.draft, plans[-1], order)
        return np.array(plans)

    def simulate(self, genes: Ints, days: Days, net: Network) -> tuple[Doubles, Doubles, Floats]:
        """Each plan's mean figures, its daily cost and longest route, and its routes' costs."""
        means, daily = np.zeros((len(genes), arrays.FIGURES)), np.zeros((len(genes), 2, days.total))
        route_costs = np.zeros((len(genes), len(self.customers)), np.float32)
        score_plans(net, days, self.draft, genes, means, daily, route_costs)
        return means, daily, route_costs

    def score(self, genes: Ints, days: Days, net: Network | None = None) -> Population:
        means, daily, route_costs = self.simulate(genes, days, net or self.net)
        means[:, arrays.VEHICLES] = means[:, arrays.VEHICLES].round()
        means[:, arrays.MISSES] = 1 - means[:, arrays.MISSES] / means[:, arrays.VISITS].clip(1e-9)
        means[:, arrays.DURATION] = daily[:, 1].mean(axis=1)
        costs = np.sort(daily[:, 0])
        std = costs.std(axis=1, ddof=days.total > 1)
        cvar = costs[:, int((1 - TAIL) * days.total) :].mean(axis=1)
        figures = np.column_stack([means[:, : len(METRICS)], std, cvar, costs[:, -1]])
        return self.population(genes, figures, route_costs)

    def population(self, genes: Ints, figures: Doubles, route_costs: Floats) -> Population:
        objectives = self.settings.objectives
        losses = figures[:, [OBJECTIVES.index(objective) for objective in objectives]]
        losses = np.where([objective == "on_time" for objective in objectives], 1 - losses, losses)
        losses += self.excess_loss(figures[:, arrays.VEHICLES])[:, None]
        return Population(genes, figures, losses, route_costs)

    def excess_loss(self, vehicles: Doubles) -> Doubles:
        return _EXCESS_LOSS * np.maximum(vehicles - self.fleet_size, 0)

    def count_iteration(self) -> bool:
        """Count one, and say whether it is time to publish: often at first, then each second.

        That reads the clock, so nothing that shapes the plans may depend on the answer.
        """
        self.monitor.iterations += 1
        self._iterations += 1
        waited = self.monitor.seconds - self._reported_at
        return self._iterations >= self._next_report or waited >= _SECONDS_BETWEEN_REPORTS

    def publish(self, population: Population) -> None:
        self._next_report = int(1.3 * self._iterations) + 1
        front = population.front()
        self.reserve.keep_for_plans(len(front))
        if self._exceeds_fleet(front):
            self.monitor.publish()
        else:
            self.monitor.publish(self.candidates(spread_out(front, _MOST_SHOWN)))
        self._reported_at = self.monitor.seconds

    def within_fleet(self, population: Population, days: Days) -> Population:
        """The plans that the fleet can drive; if none, one that leaves out the fewest customers."""
        if not self._exceeds_fleet(population):
            return population[population.figure("vehicles") <= self.fleet_size]
        genes = population.genes[np.argsort(population.losses[:, 0])[:_MOST_SHOWN]]
        for plan in genes:
            fit_fleet(self.net, self.draft, plan, True)
        served = np.count_nonzero(genes, axis=1)
        return self.score(genes[served == served.max()], days)

    def finish(self, population: Population, days: Days) -> list[Candidate]:
        """The front, as the method's answer. `days` score plans that had to be cut to the fleet."""
        front = self.within_fleet(population, days).front()
        return self.answer(self.candidates(spread_out(front, self.reserve.plans_in_time())))

    def answer(self, candidates: list[Candidate]) -> list[Candidate]:
        self.monitor.publish(candidates)
        return candidates

    def candidates(self, population: Population) -> list[Candidate]:
        return [
            self.candidate(self.itineraries(genes), figures)
            for genes, figures in zip(population.genes, population.figures, strict=True)
        ]

    def candidate(self, routes: Sequence[Itinerary], figures: Doubles) -> Candidate:
        packer = self.simulator.packer
        served = {stop for route in routes for stop in route.stops.tolist()}
        left_out = (stop for stop in self.customers.tolist() if stop not in served)
        unserved = [*self._unservable, *(Unserved(id=packer.ids[s], **_NO_ROOM) for s in left_out)]
        return Candidate(
            plan=Plan(routes=packer.routes(routes), unserved=tuple(unserved)),
            promised={name: float(figures[OBJECTIVES.index(name)]) for name in self.promises},
        )

    def itineraries(self, genes: Ints) -> list[Itinerary]:
        """The routes with the timetables under which they were scored."""
        routes = []
        for stops in routes_of(genes):
            departure = timetable(self.net, self.draft, stops)
            waits, levels = self.draft.waits[: len(stops)], self.draft.refill_below[: len(stops)]
            routes.append(Itinerary(0, departure, stops, waits.copy(), levels.copy()))
        return routes

    def _exceeds_fleet(self, population: Population) -> bool:
        return bool(population.figure("vehicles").min() > self.fleet_size)


def routes_of(genes: Ints) -> list[Ints]:
    routes, first = [], 0
    for end in np.flatnonzero(genes == END).tolist():
        if end == first:
            break
        routes.append(genes[first:end])
        first = end + 1
    return routes


def spread_out(front: Population, most: int) -> Population:
    """A well-spread part of a front, with its cheapest plan.

    Spacing is by ratios, as a penalty can span several powers of ten along one front.
    """
    if len(front) <= most:
        return front
    cheapest = int(front.figure("cost").argmin())
    return front[well_spread(np.arcsinh(front.losses), most, keep=[cheapest])]
