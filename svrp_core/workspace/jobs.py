"""The folder through which a solver's process talks to the dashboard.

Neither side holds anything in memory that the other needs, so either can restart or die.
"""

import os
import re
import secrets
import shutil
import time
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Literal, Self, TypeVar

from svrp_core.model.base import Frozen
from svrp_core.model.plan import Plan
from svrp_core.model.problem import Problem
from svrp_core.model.search_settings import SearchSettings
from svrp_core.workspace.database import home

JobFile = Literal["task", "progress", "interim", "stop", "result", "error"]
Kind = TypeVar("Kind", bound=Frozen)
_NAME = re.compile(r"[0-9a-f]{16}")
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
    name: str

    @classmethod
    def create(cls, task: Task) -> Self:
        job = cls(secrets.token_hex(8))
        job.folder.mkdir(parents=True)
        job.write("task", task.model_dump_json())
        return job

    @classmethod
    def on_disk(cls) -> list[Self]:
        folders = (home() / "jobs").glob("*")
        return [cls(folder.name) for folder in folders if _NAME.fullmatch(folder.name)]

    @property
    def folder(self) -> Path:
        """Never outside the jobs' folder, whatever a damaged database gives as the name."""
        return home() / "jobs" / (self.name if _NAME.fullmatch(self.name) else "unnamed")

    def has(self, name: JobFile) -> bool:
        return (self.folder / name).exists()

    def read(self, name: JobFile) -> str:
        try:
            return (self.folder / name).read_text("utf-8", errors="replace")
        except (FileNotFoundError, PermissionError):  # Windows refuses during a replacement
            return ""

    def read_as(self, name: JobFile, kind: type[Kind]) -> Kind | None:
        """A power cut can leave a file empty or cut short, which counts as never written."""
        with suppress(ValueError):
            return kind.model_validate_json(self.read(name))
        return None

    def write(self, name: JobFile, text: str) -> None:
        """Readers see the old text or the new, never a part."""
        draft = self.folder / f"{name}.{secrets.token_hex(4)}"
        try:
            with draft.open("w", encoding="utf-8") as file:
                file.write(text)
                if name != "progress":  # which comes five times a second
                    file.flush()
                    os.fsync(file.fileno())
            _replace(draft, self.folder / name)
        finally:
            draft.unlink(missing_ok=True)

    def touch(self) -> None:
        """Tell the solver that a server is still there. It takes no room on the disk."""
        with suppress(OSError):
            os.utime(self.folder / "task")

    def last_touched(self) -> int | None:
        """None once the job has been removed."""
        try:
            return (self.folder / "task").stat().st_mtime_ns
        except FileNotFoundError:
            return None

    def remove(self) -> None:
        shutil.rmtree(self.folder, ignore_errors=True)


def _replace(draft: Path, target: Path) -> None:
    for _ in range(_REPLACE_TRIES):
        with suppress(PermissionError):  # Windows refuses while the file is being read
            return os.replace(draft, target)
        time.sleep(0.05)
    os.replace(draft, target)
