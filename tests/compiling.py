"""Fills the cache of compiled code before the tests start: `python -m tests.compiling`."""

from concurrent.futures import ProcessPoolExecutor
from multiprocessing import get_context
from typing import get_args

from svrp_core.methods.running import warmed_up
from svrp_core.model.search_settings import Algorithm
from svrp_core.solver import warm_up


def compile_methods():
    for name in get_args(Algorithm):
        if name != "auto":
            warmed_up(name)


if __name__ == "__main__":
    with ProcessPoolExecutor(1, get_context("spawn")) as other_core:
        methods = other_core.submit(compile_methods)
        warm_up()
        methods.result()
