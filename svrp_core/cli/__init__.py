"""The `svrp` command."""

import io
import os
import sys
from collections.abc import Sequence

_BAD_INPUT, _INTERRUPTED, _PIPE_CLOSED = 2, 130, 141


def main(arguments: Sequence[str] | None = None) -> int:
    """Run a command and return its exit status."""
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="replace")  # a console may lack a letter of someone's name
    try:
        status = _run(sys.argv[1:] if arguments is None else arguments)
        sys.stdout.flush()
    except KeyboardInterrupt:
        print("Interrupted.", file=sys.stderr)
        return _INTERRUPTED
    except BrokenPipeError:  # as after `svrp check … | head`
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return _PIPE_CLOSED
    return status


def _run(arguments: Sequence[str]) -> int:
    """Imports come this late so that Ctrl-C during them gives no traceback."""
    from cyclopts import CycloptsError

    from svrp_core.cli.parsing import app, explained
    from svrp_core.cli.terminal import tell
    from svrp_core.model.base import InputError

    try:
        app(list(arguments))
    except InputError as error:
        tell(f"Error: {error}")
        return _BAD_INPUT
    except CycloptsError as error:
        tell(f"Error: {explained(error)}")
        return _BAD_INPUT
    return 0
