"""Home: start or reopen a planning session."""

from svrp_core.dashboard.frame import open_home

open_home()
