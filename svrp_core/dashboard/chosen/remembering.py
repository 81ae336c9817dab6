"""Keeping what a page works out from a run, for the few runs that were looked at last."""

from collections.abc import Callable, Hashable
from functools import lru_cache, partial, wraps
from typing import Any, TypeVar, cast

Function = TypeVar("Function", bound=Callable[..., Any])

MOST_RUNS = 6  # five people's, and one to compare with


def per_run(most: int) -> Callable[[Function], Function]:
    """As `lru_cache(most)`, for each run apart. The function's first argument is the run.

    One person's clicks then push out nothing of another's. And as a key keeps its run's whole
    result alive, matrices and all, it is the number of runs that must be bounded.
    """

    def decorate(function: Function) -> Function:
        @wraps(function)
        def remembered(run: Hashable, *arguments: Hashable) -> Any:
            caches = _caches_of(run)
            if function not in caches:
                caches[function] = lru_cache(most)(partial(function, run))
            return caches[function](*arguments)

        return cast(Function, remembered)

    return decorate


@lru_cache(MOST_RUNS)
def _caches_of(run: Hashable) -> dict[object, Callable[..., Any]]:
    return {}
