"""From an algorithm's name to the method that runs."""

from svrp_core.model.base import InputError
from svrp_core.model.problem import Problem
from svrp_core.model.search_settings import SearchSettings
from svrp_core.search.monitor import Method


def check_method(problem: Problem, settings: SearchSettings) -> None:
    """Raise InputError if the method can't represent the problem, or a parameter is wrong."""
    if settings.algorithm != "auto":
        raise InputError(f"The method {settings.algorithm} is not available. Use auto.")


def compiled_method(settings: SearchSettings) -> Method:
    """The method, with its kernels compiled, so that its time limit goes to searching."""
    from svrp_core.search import engine

    engine.compile_kernels()
    return engine.search
