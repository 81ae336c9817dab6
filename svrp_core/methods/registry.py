"""From an algorithm's name to the method that runs. Importing this compiles nothing."""

from dataclasses import dataclass
from typing import TYPE_CHECKING

from svrp_core.methods import parameters
from svrp_core.model.base import Frozen, InputError, listed
from svrp_core.model.problem import Problem
from svrp_core.model.search_settings import SearchSettings, Targets

if TYPE_CHECKING:  # the Solve page imports this module, and must not wait for numba
    from svrp_core.search.monitor import Method


@dataclass(frozen=True)
class MethodInfo:
    title: str
    summary: str
    parameters: type[Frozen]  # validates `settings.parameters`; each field has a description


_METHODS = {
    "auto": MethodInfo(
        "Default search",
        "Ruin and recreate with the simulated cost in its loop. It handles every problem.",
        parameters.NoParameters,
    ),
    "moea": MethodInfo(
        "MOEA (Cheong, Tan, Liu and Xu)",
        "Evolves whole plans by exchanging routes, and simulates each on a few days of demand.",
        parameters.MoeaParameters,
    ),
    "mapm": MethodInfo(
        "MA|PM (Sörensen and Sevaux)",
        "Shortens plans by tabu search, keeps them diverse, and breeds from the most robust.",
        parameters.MapmParameters,
    ),
    "nsga-vns": MethodInfo(
        "NSGA-II with VNS (Oyola)",
        "Trades distance against soft windows, polishes the front, then plans the waits.",
        parameters.NsgaVnsParameters,
    ),
    "nsga2": MethodInfo(
        "NSGA-II (Scheffermann, Bender and Cardeneo)",
        "Reinserts customers within their windows, and keeps the plans with the least delay.",
        parameters.Nsga2Parameters,
    ),
    "predator-prey": MethodInfo(
        "Predator-prey (Scheffermann, Bender and Cardeneo)",
        "Each predator is one day of traffic, and replaces the plans that do worst on it.",
        parameters.PredatorPreyParameters,
    ),
    "ivega": MethodInfo(
        "IVEGA (Nahum, Hadas, Spiegel and Cohen)",
        "Picks parents by one objective at a time, and keeps an archive of the best trade-offs.",
        parameters.IvegaParameters,
    ),
}


def method_info(name: str) -> MethodInfo:
    if name not in _METHODS:
        raise InputError(f"There is no method {name!r}. Choose from {', '.join(_METHODS)}.")
    return _METHODS[name]


def parameters_of(settings: SearchSettings) -> Frozen:
    name = settings.algorithm
    return method_info(name).parameters.parse(settings.parameters, f"Parameters of {name}")


def check_method(problem: Problem, settings: SearchSettings) -> None:
    """Raise InputError if the method can't represent the problem, or a parameter is wrong."""
    name = settings.algorithm
    if name == "auto":
        return
    parameters_of(settings)
    if len(problem.fleet) > 1:
        kinds = listed([kind.name for kind in problem.fleet])
        raise InputError(
            f"The method {name} plans for like vehicles from one depot, and this fleet has the "
            f"kinds {kinds}. Keep one kind, or use the default search (auto)."
        )
    [kind] = problem.fleet
    extras = {
        "volume": kind.volume_capacity,
        "planned reloads": kind.reloads,
        "breaks": kind.break_after,
        "routes that end at the last stop": kind.ends_at_last_stop,
        "locks": problem.locks,
    }
    if used := [feature for feature, setting in extras.items() if setting]:
        raise InputError(
            f"The method {name} knows nothing of {' or '.join(used)}. Plan without that, or use "
            "the default search (auto)."
        )
    if settings.targets != Targets():
        raise InputError(
            f"The method {name} can't aim at service targets. Remove the targets, or use the "
            "default search (auto)."
        )


def compiled_method(settings: SearchSettings) -> "Method":
    """A paper's method with its kernels compiled, so that its time limit goes to searching."""
    from svrp_core.methods.running import warmed_up

    return warmed_up(settings.algorithm)
