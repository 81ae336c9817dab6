import pytest

from svrp_core.formats.samples import load_sample
from tests.exports.results import hostile_result, plan_of, result_of


@pytest.fixture(scope="session")
def hostile():
    return hostile_result()


@pytest.fixture(scope="session")
def planar():
    problem = load_sample("example-12")
    ids = [customer.id for customer in problem.customers]
    return result_of(problem, plan_of(ids[:4], ids[4:8], ids[8:]))
