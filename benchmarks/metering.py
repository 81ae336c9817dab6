"""A command's wall time and peak memory.

A child inherits its parent's peak, so this script, which stays small, stands between them.
"""

import json
import resource
import subprocess
import sys
import time
from collections.abc import Sequence
from typing import NamedTuple

_BYTES_A_UNIT = 1 if sys.platform == "darwin" else 1024  # of ru_maxrss


class Usage(NamedTuple):
    seconds: float
    megabytes: float


def metered(command: Sequence[str]) -> Usage:
    return Usage(*json.loads(subprocess.check_output([sys.executable, __file__, *command])))


if __name__ == "__main__":
    began = time.monotonic()
    run = subprocess.run(sys.argv[1:], capture_output=True, text=True, check=False)
    if run.returncode:
        sys.exit(run.stderr)
    peak = resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss * _BYTES_A_UNIT
    print(json.dumps([time.monotonic() - began, peak / 1e6]))
