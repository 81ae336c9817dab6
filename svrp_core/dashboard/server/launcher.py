"""Starting the dashboard's server, and keeping it private however it was started."""

import errno
import os
import socket
import sys
import webbrowser
from collections.abc import AsyncIterator
from contextlib import asynccontextmanager
from threading import Thread
from typing import Any

import streamlit as st
from starlette.middleware import Middleware
from streamlit.web import cli

from svrp_core.dashboard.parts.text import show_error
from svrp_core.dashboard.server.access import Access, Gate
from svrp_core.dashboard.server.preloading import preload
from svrp_core.model.base import InputError
from svrp_core.site_files import SITE
from svrp_core.workspace.job_queue import begin_serving

_LAST_PORT = 65535

# Streamlit imports app.py by name, so this is how the command's flags reach `app_options`.
_access = Access()


def launch(access: Access, port: int | None, open_browser: bool) -> None:
    """Serve until interrupted. Without a port, the first free one from 8501 is taken."""
    global _access
    _check_free(access, port)
    _access = access
    cli.main(_streamlit_arguments(port, headless=not open_browser), prog_name="streamlit")


def app_options() -> dict[str, Any]:
    """The keywords of `st.App`. Call it before anything is served."""
    if overruled := [name for name, value in _private_options().items() if _option(name) != value]:
        _start_again(overruled)
    return {
        "lifespan": _serving,
        "middleware": [Middleware(Gate, _access)],
        "on_script_error": _explain_error,
    }


def _private_options() -> dict[str, list[str]]:
    """The config.toml beside app.py says the same, and wins over any other file.

    Only Streamlit's flags and variables win over that, and flags win over variables.
    """
    return {
        "server.address": [str(_access.address)],
        "server.allowedHosts": _access.hosts,
        "browser.gatherUsageStats": ["False"],
    }


def _option(name: str) -> list[str]:
    value = st.get_option(name)
    return [str(item) for item in (value if isinstance(value, list | tuple) else [value])]


def _streamlit_arguments(port: int | None, headless: bool) -> list[str]:
    options = _private_options() | {
        "server.corsAllowedOrigins": [f"https://{host}" for host in _access.team_hosts],
        "server.headless": [str(headless)],
        "server.port": [str(port)] if port else [],
    }
    flags = [f"--{name}={value}" for name, values in options.items() for value in values]
    return ["run", str(SITE / "app.py"), *flags]


def _start_again(overruled: list[str]) -> None:
    """`streamlit run` opens its socket before it imports app.py, so it takes a new start."""
    fault = f"Leeway is private, and doesn't follow your {' and '.join(overruled)}."
    remedy = "To serve a team, see `svrp --help`."
    if os.name != "posix":  # where a process can't replace itself
        sys.exit(f"{fault} Remove that setting, or start it with `svrp`. {remedy}")
    print(fault, remedy, file=sys.stderr, flush=True)
    arguments = _streamlit_arguments(st.get_option("server.port"), st.get_option("server.headless"))
    os.closerange(3, os.sysconf("SC_OPEN_MAX"))
    os.execv(sys.executable, [sys.executable, "-m", "streamlit", *arguments])


@asynccontextmanager
async def _serving(_: st.App) -> AsyncIterator[None]:
    begin_serving()
    Thread(target=preload, daemon=True).start()
    url = _access.url(st.get_option("server.port"))
    print(f"Leeway is at {url}\nCtrl-C stops it.", flush=True)
    if _access.team_hosts:
        names = ", ".join(_access.team_hosts)
        print(f"It also answers to {names}, and has no login of its own.", flush=True)
    if not st.get_option("server.headless"):
        Thread(target=webbrowser.open, args=(url,), daemon=True).start()
    yield


def _explain_error(error: Exception) -> bool:
    """Show an InputError that no page caught, such as a full disk, as the message that it is."""
    if isinstance(error, InputError):
        show_error(str(error))
    return isinstance(error, InputError)


def _check_free(access: Access, port: int | None) -> None:
    if port is not None and not 1 <= port <= _LAST_PORT:
        raise InputError(f"There is no port {port}. Choose one from 1 to {_LAST_PORT}.")
    family = socket.AF_INET if access.address.version == 4 else socket.AF_INET6
    try:
        socket.create_server((str(access.address), port or 0), family=family).close()
    except OSError as error:
        if error.errno in (errno.EADDRINUSE, errno.EACCES):
            raise InputError(
                f"Port {port} is in use or not allowed. "
                "Choose another with --port, or leave it out."
            ) from None
        raise InputError(
            f"This computer can't listen on {access.address}. "
            "Give --listen one of its own addresses, or leave it out."
        ) from None
