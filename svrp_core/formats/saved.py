"""A saved problem: JSON with a format version. A result file holds one in the same way."""

from svrp_core.formats.results import check_format, parse_json
from svrp_core.model.base import InputError
from svrp_core.model.problem import Problem


def read_saved_problem(name: str, text: str) -> Problem:
    content = parse_json(text, name)
    if isinstance(content, dict) and "format" in content:
        check_format(content, name)
        del content["format"]
        if "problem" in content or "customers" in content:
            return Problem.parse(content.get("problem", content), name)
    raise InputError(
        f"{name} is JSON, but not a saved problem or a result. Give customers as a table."
    )
