import pytest

from svrp_core.formats.samples import load_sample
from svrp_core.model.search_settings import SearchSettings
from svrp_core.solver import solve


@pytest.fixture(scope="session")
def quick():
    return SearchSettings(iterations=600, workers=1, days=200, baseline=False)


@pytest.fixture(scope="session")
def morning(quick):
    """A result for 30 of the grocery sample's shops, with as many vans as it takes."""
    sample = load_sample("grocery")
    fleet = [kind.replace(count=None) for kind in sample.fleet[:1]]
    return solve(sample.replace(customers=sample.customers[:30], fleet=fleet), quick)
