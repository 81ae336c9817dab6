"""Scheffermann, Bender and Cardeneo's predator-prey algorithm, in which a predator is a day."""

import numpy as np

from svrp_core.methods.breeding import Brood, first_brood, offspring
from svrp_core.methods.kernel.instructions import delay_legs
from svrp_core.methods.networks import with_rules
from svrp_core.methods.parameters import PredatorPreyParameters
from svrp_core.methods.population import Indices
from svrp_core.methods.workshop import Workshop
from svrp_core.model.progress import Candidate
from svrp_core.simulation.kernel.arrays import BLOCK, COST, VEHICLES, Days, Doubles, Ints

WARM_UP = {"side": 2, "predators": 2, "generations": 1}


def search(shop: Workshop, parameters: PredatorPreyParameters) -> list[Candidate]:
    """One iteration is one generation, in which every predator makes its moves."""
    days = shop.new_days(parameters.predators)
    torus = Torus(shop, parameters)
    cells = shop.rng.integers(parameters.side**2, size=parameters.predators)
    for _ in range(parameters.generations):
        for predator, cell in enumerate(cells):
            if shop.monitor.done:
                return shop.finish(shop.score(torus.prey.genes, days), days)
            cells[predator] = torus.hunt(one_day(days, predator), cell)
        if shop.count_iteration():
            shop.publish(shop.score(torus.prey.genes, days))
    return shop.finish(shop.score(torus.prey.genes, days), days)


class Torus:
    def __init__(self, shop: Workshop, parameters: PredatorPreyParameters) -> None:
        self._shop, self._parameters = shop, parameters
        self.prey: Brood = first_brood(shop, parameters.side**2, parameters.elimination_share)
        self._around = neighbourhoods(parameters.side)
        self._delayed = shop.strict._replace(duration=np.empty_like(shop.net.duration))
        self._judge = with_rules(shop.net, squared=True) if parameters.squared_delay else shop.net

    def hunt(self, day: Days, cell: int) -> int:
        """One predator's moves of a generation. Returns where it ends."""
        shop = self._shop
        delay_legs(shop.net, day, shop.draft, self._delayed.duration)
        for _ in range(self._parameters.moves):
            within_reach = self._around[cell]
            weakest = within_reach[self._fitness(self.prey.genes[within_reach], day).argmax()]
            picks = shop.rng.integers(1, 5, size=(3, self._parameters.children))
            children = offspring(shop, self._delayed, self.prey, self._around[weakest][picks])
            best = self._fitness(children.genes, day).argmin()
            for old, new in zip(self.prey, children, strict=True):
                old[weakest] = new[best]
            cell = within_reach[shop.rng.integers(1, 5)]
        return cell

    def _fitness(self, genes: Ints, day: Days) -> Doubles:
        """The day's cost, which under the paper's model is distance plus squared delays."""
        means = self._shop.simulate(genes, day, self._judge)[0]
        return means[:, COST] + self._shop.excess_loss(means[:, VEHICLES])


def neighbourhoods(side: int) -> Indices:
    """For each cell of the torus: itself, then its four neighbours."""
    cells = np.arange(side * side).reshape(side, side)
    shifted = [np.roll(cells, step, axis) for axis in (0, 1) for step in (1, -1)]
    return np.stack([cells, *shifted], axis=2).reshape(-1, 5)


def one_day(days: Days, day: int) -> Days:
    block, lane = divmod(day, BLOCK)
    channels = {
        name: np.ascontiguousarray(draws[None, min(block, len(draws) - 1), :, lane : lane + 1])
        for name, draws in days._asdict().items()
        if name not in ("gamma", "total")
    }
    return Days(**channels, gamma=days.gamma, total=1)
