"""The samples that come with the product: each is a table and a file of settings."""

from functools import cache
from pathlib import Path

from svrp_core.formats.assembling import problem_from
from svrp_core.formats.inputs import read_file
from svrp_core.formats.options import LoadOptions
from svrp_core.formats.sources import fetch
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
    table, settings = sample_files(name)
    options = LoadOptions(settings=settings)
    return problem_from(read_file(fetch(table), options), options).problem
