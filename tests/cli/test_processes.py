"""The real command, in processes of its own."""

import json
import os
import signal
import subprocess
import sys
import sysconfig
from pathlib import Path

import pytest

from svrp_core.formats.results import read_result

SVRP = str(Path(sysconfig.get_path("scripts")) / "svrp")
MODULE = [sys.executable, "-m", "svrp_core"]
SLOW_TO_IMPORT = {"pandas", "scipy.stats", "plotly", "folium", "streamlit"}


def run(*words, **options):
    return subprocess.run(words, capture_output=True, encoding="utf-8", timeout=600, **options)


def imported(ended):
    return {line.rpartition("|")[2].strip() for line in ended.stderr.splitlines()}


def test_bad_input_is_a_message_and_status_2():
    ended = run(*MODULE, "check", "missing.csv")
    assert (ended.returncode, ended.stdout) == (2, "")
    assert ended.stderr.startswith("Error: There is no file missing.csv")
    assert "Traceback" not in ended.stderr


def test_a_console_without_accents(tmp_path):
    (tmp_path / "a.csv").write_text("id,name,x,y\n1,Żabka,0,0\n", encoding="utf-8")
    ended = run(SVRP, "check", tmp_path / "a.csv", env=os.environ | {"PYTHONIOENCODING": "ascii"})
    assert ended.returncode == 0, ended.stderr
    assert "?abka" in ended.stdout


def test_a_model_module_loads_neither_the_api_nor_numba():
    ended = run(sys.executable, "-X", "importtime", "-c", "import svrp_core.model.result")
    assert "svrp_core.model.plan" in imported(ended)
    assert not imported(ended) & {"svrp_core.api", "numba"}


def test_iterations_repeat_and_solving_imports_nothing_heavy(tmp_path):
    plans = []
    for name in ("a.json", "b.json"):
        words = ["solve", "example-12", "--iterations", "2000", "--workers", "2", "--out", name]
        ended = run(SVRP, *words, cwd=tmp_path, env=os.environ | {"PYTHONPROFILEIMPORTTIME": "1"})
        assert ended.returncode == 0, ended.stderr
        assert "numba" in imported(ended)
        assert not imported(ended) & SLOW_TO_IMPORT
        plans.append(json.loads((tmp_path / name).read_text(encoding="utf-8"))["plans"])
    assert plans[0] == plans[1]
    assert "Compiling" not in ended.stderr


@pytest.mark.skipif(os.name != "posix", reason="sends a POSIX signal")
def test_ctrl_c_stops_the_search_and_keeps_its_plans(tmp_path):
    words = ["solve", "example-12", "--time-limit", "100000", "--workers", "1", "--out", "r.json"]
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "encoding": "utf-8"}
    with subprocess.Popen([SVRP, *words], cwd=tmp_path, **pipes) as process:
        try:
            assert any(line.startswith("Searching") for line in process.stderr)
            process.send_signal(signal.SIGINT)
            printed, errors = process.communicate(timeout=120)
        finally:
            process.kill()
    assert process.returncode == 0, errors
    assert "stopped on request" in printed
    result = read_result(tmp_path / "r.json")
    assert result.stopped
    assert sum(len(route.stops) for route in result.best.routes) == 12


def test_a_first_compilation_is_announced(tmp_path):
    (tmp_path / "plan.sol").write_text("Route #1: 1 2")
    command = [SVRP, "evaluate", "example-12", "plan.sol"]
    empty_cache = os.environ | {"SVRP_CACHE": str(tmp_path)}
    with subprocess.Popen(command, cwd=tmp_path, env=empty_cache, stderr=subprocess.PIPE) as first:
        announced = first.stderr.readline()
        first.kill()
    assert announced.startswith(b"Compiling")
