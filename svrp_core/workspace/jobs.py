"""A solver's process, and the folder through which it talks to the dashboard.

Neither side holds anything in memory that the other needs, so either can restart or die.
"""

import os
import secrets
import shutil
import subprocess
import sys
import time
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from threading import Thread
from typing import IO, Literal, Self

from svrp_core.model.base import Frozen
from svrp_core.model.plan import Plan
from svrp_core.model.problem import Problem
from svrp_core.model.search_settings import SearchSettings
from svrp_core.workspace.database import home

JobFile = Literal["task", "progress", "stop", "result", "error"]
_PACKAGE_PARENT = Path(__file__).parents[2]
_REPLACE_TRIES = 20


class Task(Frozen):
    problem: Problem
    settings: SearchSettings
    start: tuple[Plan, ...] = ()
    focus: Plan | None = None


@dataclass(frozen=True)
class Job:
    folder: Path

    @classmethod
    def named(cls, name: str) -> Self:
        return cls(home() / "jobs" / name)

    @classmethod
    def new(cls) -> Self:
        job = cls.named(secrets.token_hex(8))
        job.folder.mkdir(parents=True)
        return job

    def start(self, task: Task) -> int:
        """Start the solver, and return its process id."""
        self.write("task", task.model_dump_json())
        with (self.folder / "log").open("wb") as log:
            return detach("svrp_core.workspace.worker", str(self.folder), log=log).pid

    def has(self, name: JobFile) -> bool:
        return (self.folder / name).exists()

    def read(self, name: JobFile) -> str | None:
        try:
            return (self.folder / name).read_text("utf-8")
        except (FileNotFoundError, PermissionError):  # Windows refuses during a replacement
            return None

    def write(self, name: JobFile, text: str) -> None:
        """Readers see the old text or the new, never a part."""
        draft = self.folder / f"{name}.{secrets.token_hex(4)}"
        draft.write_text(text, "utf-8")
        for _ in range(_REPLACE_TRIES):
            with suppress(PermissionError):  # Windows refuses while the file is being read
                return os.replace(draft, self.folder / name)
            time.sleep(0.05)
        os.replace(draft, self.folder / name)

    def remove(self) -> None:
        shutil.rmtree(self.folder, ignore_errors=True)

    def is_run_by(self, pid: int) -> bool:
        """Process ids are reused, so the process must also name this folder."""
        import psutil  # the solver's process imports this module too, and must start fast

        try:
            process = psutil.Process(pid)
            command = process.cmdline()
            if not command:  # for an instant while it starts, and as it ends
                alive = process.status() != psutil.STATUS_ZOMBIE
                return bool(alive and process.ppid() == os.getpid())
        except psutil.Error:
            return False
        return bool(command[-1].endswith(self.folder.name))


def detach(
    module: str, *arguments: str, log: IO[bytes] | int = subprocess.DEVNULL
) -> subprocess.Popen[bytes]:
    """Run a module in a process that outlives this one and its terminal."""
    flags = 0
    if sys.platform == "win32":
        flags = subprocess.CREATE_NEW_PROCESS_GROUP | subprocess.CREATE_NO_WINDOW
    process = subprocess.Popen(
        [sys.executable, "-m", module, *arguments],
        cwd=_PACKAGE_PARENT,  # so that it runs this very copy of the package
        env=os.environ | {"SVRP_HOME": str(home())},
        stdin=subprocess.DEVNULL,
        stdout=log,
        stderr=log,
        start_new_session=True,
        creationflags=flags,
    )
    Thread(target=process.wait, daemon=True).start()  # leaves no zombie
    return process
