"""Decorators that compile with numba, and cache the result where it can't go stale."""

import hashlib
import os
import tempfile
from collections.abc import Callable
from functools import cache
from pathlib import Path
from typing import Any, TypeVar, cast

import numba
import numpy as np
from platformdirs import user_cache_path

from svrp_core.model.travel import NO_ROAD

Function = TypeVar("Function", bound=Callable[..., Any])

# numba compiles a callee once for each integer type that it is given, so all get this one.
as_int = cast(Callable[[Any], int], np.int64)

_PACKAGE = Path(__file__).parents[2]
# Compiled code may call only its own folder and the ones before it.
_KERNEL_FOLDERS = ("simulation/kernel", "search/kernel", "methods/kernel")
_COMMON = {"fastmath": True, "error_model": "numpy", "nogil": True, "no_cfunc_wrapper": True}
# Counting references to every array of a NamedTuple costs more than most calls' own work.
_HOT = {"_nrt": False, "no_cpython_wrapper": True}


def compiled(function: Function) -> Function:
    """For functions that Python calls, or that allocate arrays."""
    return _compile(function, {"_nrt": True})


def compiled_hot(function: Function) -> Function:
    """As `inner`, but Python may call it."""
    return _compile(function, {"_nrt": False})


def inner(function: Function) -> Function:
    """For hot functions, which only compiled code may call.

    They count no references, so they can't allocate and must not return arrays, even in a tuple.
    """
    return _compile(function, _HOT)


def inlined(function: Function) -> Function:
    """As `inner`, and merged into each caller, so that no arguments are copied."""
    return _compile(function, _HOT | {"forceinline": True})


def pasted(function: Function) -> Function:
    """Pasted into its caller before compiling, so it may return arrays.

    It also suits steps that call the simulator, which numba compiles again for every caller.
    """
    return _compile(function, {"inline": "always"})


def _compile(function: Function, options: dict[str, Any]) -> Function:
    folder = _cache_folder(_kernel_folder(function.__module__))
    config: Any = numba.config
    jit: Any = numba.njit
    previous = config.CACHE_DIR
    config.CACHE_DIR = str(folder or "")  # numba reads this when the function is decorated
    try:
        return cast(Function, jit(cache=bool(folder), **_COMMON, **options)(function))
    finally:
        config.CACHE_DIR = previous


def _kernel_folder(module: str) -> str | None:
    path = module.replace(".", "/")
    return next((name for name in _KERNEL_FOLDERS if f"/{name}/" in path), None)


@cache
def _cache_folder(kernel_folder: str | None) -> Path | None:
    """A writable folder named after the sources.

    numba only notices changes to a function's own file, and would keep running old callees.
    """
    if kernel_folder is None:
        return None
    from_outside = (numba.__version__, os.getenv("NUMBA_BOUNDSCHECK"), NO_ROAD)
    digest = hashlib.sha256(repr(from_outside).encode())
    for name in _KERNEL_FOLDERS[: _KERNEL_FOLDERS.index(kernel_folder) + 1]:
        for source in sorted((_PACKAGE / name).rglob("*.py")):
            digest.update(source.read_bytes())
    root = Path(os.getenv("SVRP_CACHE") or user_cache_path("svrp", appauthor=False))
    folder = root / "kernels" / digest.hexdigest()[:16]
    try:
        folder.mkdir(parents=True, exist_ok=True)
        tempfile.TemporaryFile(dir=folder).close()
    except OSError:
        return None
    return folder
