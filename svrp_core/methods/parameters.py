"""What can be set for each method. Defaults are the paper's, unless a description says not."""

from typing import Annotated, Literal

from pydantic import Field

from svrp_core.model.base import Frozen, Share

Size = Annotated[int, Field(ge=2, le=5000)]
Count = Annotated[int, Field(ge=1, le=10**12)]
DayCount = Annotated[int, Field(ge=1, le=10_000)]


class NoParameters(Frozen):
    pass


class MoeaParameters(Frozen):
    population: Size = Field(500, description="Plans in the population, and in the archive.")
    crossover_rate: Share = Field(0.7, description="Chance that two parents exchange routes.")
    mutation_rate: Share = Field(0.4, description="Chance that a child is mutated.")
    elastic_rate: Share = Field(0.5, description="Chance that a mutation is a partial swap.")
    squeeze_rate: Share = Field(
        0.5, description="Chance that any other mutation merges two routes, and doesn't split one."
    )
    shuffle_rate: Share = Field(0.3, description="Chance that a mutant's route is shuffled.")
    elite_share: Share = Field(0.03, description="Share of the population taken from the archive.")
    local_search: Literal["NLS", "WD", "SP", "WD/SP", "SP/WD", "RAN"] = Field(
        "WD/SP",
        description="None (NLS), which-direction (WD), shortest-path (SP), both in turn, "
        "or either at random (RAN).",
    )
    local_search_every: Count = Field(50, description="Generations between local searches.")
    sampling: Literal["GEG", "GEM", "AEM", "DET"] = Field(
        "GEG",
        description="New days every generation (GEG) or every period (GEM), periods of new days "
        "and of the average day in turn (AEM), or only the average day (DET).",
    )
    days: DayCount = Field(10, description="Days on which a plan is simulated (N).")
    period: Count = Field(10, description="Generations in a period of GEM and AEM (M).")
    budget: Count = Field(2_000_000, description="Simulations of one plan on one day, in all.")


class MapmParameters(Frozen):
    population: Size = Field(10, description="Plans in the population.")
    generations: Count = Field(200, description="Generations, of two children each.")
    days: DayCount = Field(1000, description="Days of a robust evaluation.")
    measure: Literal["mean", "worst", "mean_std"] = Field(
        "mean", description="What parents are chosen by: mean cost, worst day, or mean + λ·std."
    )
    diversity: Annotated[int, Field(ge=0, le=10_000)] = Field(
        20, description="Edits by which a child must differ from every member at first (Δ)."
    )
    diversity_step: Count = Field(3, description="Generations after which Δ falls by one.")
    diversity_reset: Count = Field(
        60, description="Generations without a better plan after which Δ starts again."
    )
    tabu_tenure: Annotated[int, Field(ge=0, le=10_000)] = Field(
        30, description="Moves for which a customer or a pair stays tabu."
    )
    tabu_patience: Count = Field(10, description="Moves without gain that end a tabu search.")


class NsgaVnsParameters(Frozen):
    population: Size = Field(150, description="Plans in the population.")
    generations: Count = Field(300, description="Generations of NSGA-II.")
    route_crossover_rate: Share = Field(
        0.5, description="Chance of the route-based crossover; otherwise split is used."
    )
    mutation_rate: Share = Field(0.4, description="Chance of an Or-opt mutation.")
    longest_segment: Annotated[int, Field(ge=1, le=10)] = Field(
        3, description="Most stops that Or-opt moves at once."
    )
    randomisation: Annotated[int, Field(ge=1, le=100)] = Field(
        5, description="The start plans insert one of this many best customers."
    )
    means_share: Share = Field(0.5, description="Share of the generations scored on mean values.")
    scenarios_share: Share = Field(
        0.25, description="Share scored on scenarios. The rest use the closed form."
    )
    scenarios: DayCount = Field(20, description="Days that serve as scenarios.")
    vns_iterations: Annotated[int, Field(ge=0, le=10**12)] = Field(
        100, description="Shakes and descents for each plan of the front."
    )
    waits: bool = Field(True, description="Set the waits by quasi-Newton at the end.")
    final_days: DayCount = Field(
        1024, description="Days that stand in where there is no closed form. Not in the paper."
    )
    neighbours: Count = Field(
        12, description="A stop moves only next to this many nearest places. Not in the paper."
    )


class Nsga2Parameters(Frozen):
    population: Size = Field(50, description="Parents, and children in each generation.")
    generations: Count = Field(1500, description="Generations.")
    scenarios: DayCount = Field(200, description="Days on which each plan is scored.")
    elimination_share: Share = Field(
        0.5, description="Share of the start plans that try to eliminate a route. Our choice."
    )


class PredatorPreyParameters(Frozen):
    side: Annotated[int, Field(ge=2, le=70)] = Field(10, description="Side of the torus of prey.")
    predators: DayCount = Field(200, description="Predators, each with one scenario.")
    generations: Count = Field(15, description="Generations.")
    moves: Annotated[int, Field(ge=1, le=1000)] = Field(
        3, description="Prey that each predator consumes in a generation."
    )
    children: Annotated[int, Field(ge=1, le=1000)] = Field(
        3, description="Children that compete for a consumed prey's place."
    )
    squared_delay: bool = Field(
        True, description="Predators square each delay, whatever the problem's penalty is."
    )
    elimination_share: Share = Field(
        0.5, description="Share of the start plans that try to eliminate a route. Our choice."
    )


class IvegaParameters(Frozen):
    population: Size = Field(200, description="Plans in the population; the most in the archive.")
    generations: Count = Field(500, description="Generations.")
    simulations: DayCount = Field(
        100, description="Days in an evaluation (w). The paper compares 1 with 100."
    )
    crossover_rate: Share = Field(0.75, description="Chance of a crossover. Our choice.")
    mutation_rate: Share = Field(0.4, description="Chance of a mutation. Our choice.")
    topsis_only: bool = Field(
        False, description="Return only the plan that TOPSIS prefers, and not the whole archive."
    )
