"""The samples that come with the product: each is a table and a file of settings."""

from functools import cache
from pathlib import Path

from svrp_core.model.base import InputError
from svrp_core.model.problem import Problem
from svrp_core.site_files import SITE

_NAMES = ("grocery", "heating-oil", "service-round", "example-12", "parcels-1000")


def sample_names() -> list[str]:
    return list(_NAMES)


def sample_files(name: str) -> tuple[Path, Path]:
    """The sample's table and its settings."""
    if name not in _NAMES:
        raise InputError(f"There is no sample {name!r}. Choose from {', '.join(_NAMES)}.")
    folder = SITE / "sample_instances"
    return folder / f"{name}.csv", folder / f"{name}.toml"


@cache
def load_sample(name: str) -> Problem:
    from svrp_core.formats.loading import LoadOptions, problem_from, read_input  # it imports us

    table, settings = sample_files(name)
    options = LoadOptions(settings=settings)
    return problem_from(read_input(table, options), table, options).problem
