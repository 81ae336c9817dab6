"""A saved problem: JSON with a format version. A result file holds one in the same way."""

import json

from svrp_core.model.base import InputError
from svrp_core.model.problem import Problem
from svrp_core.model.result import FORMAT


def read_saved_problem(name: str, text: str) -> Problem:
    try:
        content = json.loads(text)
    except (ValueError, RecursionError) as error:
        raise InputError(f"{name} is not valid JSON: {error}. Save it again.") from None
    version = content.get("format") if isinstance(content, dict) else None
    if type(version) is not int or not ("problem" in content or "customers" in content):
        raise InputError(
            f"{name} is JSON, but not a saved problem or a result. Give customers as a table."
        )
    if version != FORMAT:
        raise InputError(
            f"{name} has format {version}, and this release reads format {FORMAT}. Update Leeway."
        )
    del content["format"]
    return Problem.parse(content.get("problem", content), name)
