"""A real dashboard on loopback, for the benchmarks, the screenshots and the tests."""

import os
import socket
import subprocess
import sys
import time
import urllib.request
from collections.abc import Mapping, Sequence
from contextlib import suppress
from pathlib import Path
from typing import Self

import psutil

from svrp_core.site_files import SITE
from svrp_core.workspace.sessions import Session

# Commands that start it, with a place for the port.
_SVRP_FLAGS = ("--port={port}", "--no-browser")
_STREAMLIT_FLAGS = ("--server.port={port}", "--server.headless=true")
STREAMLIT_RUN = (sys.executable, "-m", "streamlit", "run", str(SITE / "app.py"), *_STREAMLIT_FLAGS)
_PATIENCE_SECONDS = 180


def svrp_command(*program: str | Path) -> tuple[str, ...]:
    """By default, `python -m svrp_core`."""
    return (*map(str, program or (sys.executable, "-m", "svrp_core")), *_SVRP_FLAGS)


class Server:
    """It runs in `home`, which is also its folder of saved work."""

    def __init__(
        self,
        home: Path,
        command: Sequence[str] = STREAMLIT_RUN,
        environment: Mapping[str, str] | None = None,
        address: str = "127.0.0.1",  # where the command is expected to listen
    ) -> None:
        self.home, self.address, self.log = home, address, home / "server.log"
        home.mkdir(parents=True, exist_ok=True)
        with socket.create_server((address, 0)) as probe:
            self.port: int = probe.getsockname()[1]
        self._command = [word.replace("{port}", str(self.port)) for word in command]
        self._environment = {"SVRP_HOME": str(home), **(environment or {})}

    def url(self, page: str = "", session: Session | None = None) -> str:
        query = f"?session={session.id}" if session else ""
        return f"http://{self.address}:{self.port}/{page.replace(' ', '_')}{query}"

    def start(self) -> Self:
        with self.log.open("ab") as log:
            self.process = subprocess.Popen(
                self._command,
                cwd=self.home,
                env=os.environ | self._environment,
                stdout=log,
                stderr=log,
            )
        deadline = time.monotonic() + _PATIENCE_SECONDS
        while self.process.poll() is None and time.monotonic() < deadline:
            if self._answers():
                return self
            time.sleep(0.1)
        self.close()
        raise RuntimeError(f"The dashboard didn't start:\n{self.log.read_text()}")

    def kill(self) -> None:
        """As in a crash: solvers that it started go on."""
        self.process.kill()
        self.process.wait()

    def close(self) -> None:
        children = []
        if self.process.poll() is None:
            children = psutil.Process(self.process.pid).children(recursive=True)
        self.kill()  # first, or it would replace the solvers
        for child in children:
            with suppress(psutil.Error):
                child.kill()

    def __enter__(self) -> Self:
        return self.start()

    def __exit__(self, *_: object) -> None:
        self.close()

    def _answers(self) -> bool:
        direct = urllib.request.build_opener(urllib.request.ProxyHandler({}))
        with suppress(OSError), direct.open(self.url("_stcore/health"), timeout=5):
            return True
        return False
