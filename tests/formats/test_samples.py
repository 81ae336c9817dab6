import subprocess
import sys

import pytest

from svrp_core.formats.loading import LoadOptions, load_problem
from svrp_core.formats.samples import load_sample, sample_files, sample_names
from svrp_core.model.assumptions import assumptions
from svrp_core.model.base import InputError
from svrp_core.model.search_settings import SearchSettings
from svrp_core.site_files import SITE
from svrp_core.solver import solve


def test_the_script_makes_the_committed_tables(tmp_path):
    script = SITE / "sample_instances" / "make_samples.py"
    subprocess.run([sys.executable, script, tmp_path], check=True)
    for name in sample_names():
        table, _ = sample_files(name)
        assert (tmp_path / table.name).read_text("utf-8") == table.read_text("utf-8")


@pytest.mark.parametrize(
    ("name", "stops"), list(zip(sample_names(), [80, 48, 45, 12, 1000], strict=True))
)
def test_a_sample_is_clean_and_states_its_settings(name, stops):
    loaded = load_problem(name)
    assert len(loaded.problem.customers) == stops
    assert loaded.problem.name
    assert loaded.problem.story
    assert loaded.warnings == []
    assert assumptions(loaded.problem) == {}


def test_a_sample_is_its_table_with_its_settings():
    table, settings = sample_files("grocery")
    assert load_problem(table, LoadOptions(settings=settings)).problem == load_sample("grocery")


def test_a_misspelt_sample_gets_a_suggestion():
    with pytest.raises(InputError, match="Did you mean heating-oil"):
        load_problem("heating_oil")


def test_the_first_sample_trades_cost_against_spread():
    settings = SearchSettings(iterations=20_000, workers=1, days=2000)
    plans = solve(load_sample("grocery"), settings).plans
    bold, careful = (
        min(plans, key=lambda plan: plan.choosing.mean + risk * plan.choosing.std)
        for risk in (0, 3)
    )
    assert careful.risk.mean > bold.risk.mean
    assert careful.risk.std < 0.8 * bold.risk.std
