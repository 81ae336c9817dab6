"""Past orders, scenario tables and past trips."""

from svrp_core.formats.history.orders import (
    back_test_file,
    history_file,
    load_history,
    read_history,
)
from svrp_core.formats.history.trips import load_trips

__all__ = ["back_test_file", "history_file", "load_history", "load_trips", "read_history"]
