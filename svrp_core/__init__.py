"""Route planning for uncertain days.

The names in `__all__` are the public API. Every other name is internal.
"""

from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from svrp_core.api import (
        InputError,
        Plan,
        Problem,
        Result,
        Route,
        ScoredPlan,
        evaluate,
        export,
        read_problem,
        read_result,
        solve,
        write_result,
    )

__all__ = [
    "InputError",
    "Plan",
    "Problem",
    "Result",
    "Route",
    "ScoredPlan",
    "evaluate",
    "export",
    "read_problem",
    "read_result",
    "solve",
    "write_result",
]


def __getattr__(name: str) -> Any:
    """Import on first use, so that importing one module doesn't load all the others."""
    if name not in __all__:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    from svrp_core import api

    return getattr(api, name)


def __dir__() -> list[str]:
    return sorted({*globals(), *__all__})
