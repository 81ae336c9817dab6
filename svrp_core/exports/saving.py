"""Writing a file so that a failure leaves the old one whole."""

import os
import shutil
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from svrp_core.exports.kinds import export_bytes
from svrp_core.model.base import InputError
from svrp_core.model.result import Result, ScoredPlan


def save_export(result: Result, plan: ScoredPlan, path: Path) -> None:
    check_writable(path)
    try:
        data = export_bytes(result, plan, path.suffix)
    except InputError as error:
        raise InputError(f"{path}: {error}") from None
    save(path, data)


def check_writable(path: Path) -> None:
    """Raise InputError now if `save` would later, without creating or changing the file."""
    with _explained(path):
        if path.is_dir():
            raise InputError(f"{path} is a folder. Add a file name.")
        if not path.parent.is_dir():
            raise InputError(f"{path} can't be written: create the folder {path.parent} first.")
        if path.exists() and not os.access(path, os.W_OK):
            raise InputError(f"{path} is read-only. Choose another name.")
        if not _is_stream(path):
            tempfile.TemporaryFile(dir=path.resolve().parent).close()


def save(path: Path, data: bytes) -> None:
    check_writable(path)
    with _explained(path):
        if _is_stream(path):
            path.write_bytes(data)
            return
        target = path.resolve()
        draft = target.with_name(f".svrp-{os.getpid()}-{os.urandom(4).hex()}")
        try:
            draft.write_bytes(data)
            if target.exists():
                shutil.copymode(target, draft)
            draft.replace(target)
        finally:
            draft.unlink(missing_ok=True)


def _is_stream(path: Path) -> bool:
    """A pipe or a device, which must be written to and never replaced."""
    return path.exists() and not path.is_file()


@contextmanager
def _explained(path: Path) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        raise InputError(
            f"{path} can't be written: {error.strerror}. "
            "Close it if it is open in another program, or choose another place."
        ) from None
