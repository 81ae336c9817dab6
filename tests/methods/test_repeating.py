import os
import subprocess
import sys
from pathlib import Path

from tests.methods.repeating import digests


def test_another_process_repeats_the_methods_replans_and_fleet_study():
    """Sets of ids iterate in another order there, which must shape no plan."""
    here = digests()
    hash_seed = "2" if os.getenv("PYTHONHASHSEED") == "1" else "1"
    there = subprocess.check_output(
        [sys.executable, "-m", "tests.methods.repeating"],
        cwd=Path(__file__).parents[2],
        env=os.environ | {"PYTHONHASHSEED": hash_seed},
        text=True,
    )
    assert there.splitlines() == here
