"""Plans in files: a result, one plan as JSON, a .sol file or a table."""

from svrp_core.formats.plans.files import read_earlier_plan, read_plan, read_plan_file

__all__ = ["read_earlier_plan", "read_plan", "read_plan_file"]
