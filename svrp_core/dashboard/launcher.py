"""Starting the dashboard's server."""

import socket
import webbrowser
from collections.abc import AsyncIterator
from contextlib import asynccontextmanager
from threading import Thread

import streamlit as st
from streamlit.web import cli

from svrp_core.dashboard.preloading import preload
from svrp_core.dashboard.text import show_error
from svrp_core.model.base import InputError
from svrp_core.site_files import SITE
from svrp_core.workspace.warming import begin_warm_up

_LOOPBACK = "127.0.0.1"
_LAST_PORT = 65535


def launch(port: int | None, open_browser: bool) -> None:
    """Serve until interrupted. Without a port, the first free one from 8501 is taken."""
    if port is not None:
        _check_port(port)
    # The rest is in .streamlit/config.toml; flags also win over the user's environment.
    flags = [
        f"--server.address={_LOOPBACK}",
        f"--server.headless={not open_browser}",
        "--browser.gatherUsageStats=false",
        *([f"--server.port={port}"] if port else []),
    ]
    cli.main(["run", str(SITE / "app.py"), *flags], prog_name="streamlit")


@asynccontextmanager
async def serving(_: st.App) -> AsyncIterator[None]:
    """What happens as the server starts, however it was started."""
    begin_warm_up()
    Thread(target=preload, daemon=True).start()
    if not st.get_option("server.headless"):
        address = f"http://{_LOOPBACK}:{st.get_option('server.port')}"
        Thread(target=webbrowser.open, args=(address,), daemon=True).start()
    yield


def explain_error(error: Exception) -> bool:
    """Show an InputError that no page caught, such as a full disk, as the message that it is."""
    if isinstance(error, InputError):
        show_error(str(error))
    return isinstance(error, InputError)


def _check_port(port: int) -> None:
    if not 1 <= port <= _LAST_PORT:
        raise InputError(f"There is no port {port}. Choose one from 1 to {_LAST_PORT}.")
    try:
        socket.create_server((_LOOPBACK, port)).close()
    except OSError:
        raise InputError(
            f"Port {port} is in use or not allowed. Choose another with --port, or leave it out."
        ) from None
