"""The folder through which a solver's process talks to the dashboard.

Neither side holds anything in memory that the other needs, so either can restart or die.
"""

import os
import secrets
import shutil
import time
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Literal, Self

from svrp_core.model.base import Frozen
from svrp_core.model.plan import Plan
from svrp_core.model.problem import Problem
from svrp_core.model.search_settings import SearchSettings
from svrp_core.workspace.database import home

JobFile = Literal["task", "progress", "stop", "result", "error", "log"]
_REPLACE_TRIES = 20


class Task(Frozen):
    problem: Problem
    settings: SearchSettings
    start: tuple[Plan, ...] = ()
    focus: Plan | None = None
    # To replan from the one start plan: a Freedom, whose package is too slow to import here.
    freedom: dict[str, Any] | None = None
    made_for: Problem | None = None
    kind_to_size: str | None = None  # to compare fleet sizes around the one start plan


@dataclass(frozen=True)
class Job:
    folder: Path

    @classmethod
    def named(cls, name: str) -> Self:
        return cls(home() / "jobs" / name)

    @classmethod
    def new(cls) -> Self:
        """Its folder is made when it gets a task."""
        return cls.named(secrets.token_hex(8))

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
