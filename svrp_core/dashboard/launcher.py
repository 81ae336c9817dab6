"""Starting the dashboard's server."""

import socket

from svrp_core.model.base import InputError
from svrp_core.site_files import SITE
from svrp_core.workspace.warming import begin_warm_up

_LOOPBACK = "127.0.0.1"
_LAST_PORT = 65535


def launch(port: int | None, open_browser: bool) -> None:
    """Serve until interrupted. Without a port, the first free one from 8501 is taken."""
    if port is not None:
        _check_port(port)
    begin_warm_up()
    from streamlit.web import cli  # slow to import, so compiling begins first

    # The rest is in .streamlit/config.toml; flags also win over the user's environment.
    flags = [
        f"--server.address={_LOOPBACK}",
        f"--server.headless={not open_browser}",
        "--browser.gatherUsageStats=false",
        *([f"--server.port={port}"] if port else []),
    ]
    cli.main(["run", str(SITE / "app.py"), *flags], prog_name="streamlit")


def _check_port(port: int) -> None:
    if not 1 <= port <= _LAST_PORT:
        raise InputError(f"There is no port {port}. Choose one from 1 to {_LAST_PORT}.")
    try:
        socket.create_server((_LOOPBACK, port)).close()
    except OSError:
        raise InputError(
            f"Port {port} is in use or not allowed. Choose another with --port, or leave it out."
        ) from None
