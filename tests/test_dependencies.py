import ast
import re
import sys
import tomllib
from importlib.metadata import packages_distributions
from pathlib import Path

ROOT = Path(__file__).parents[1]
PROJECT = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
# These come with, and at the version of, a package that we name.
PART_OF = {"pydantic-core": "pydantic", "distributed": "dask", "llvmlite": "numba"}


def named(requirements):
    return {re.match(r"[\w-]+", line)[0].lower().replace("_", "-") for line in requirements}


def imports(file):
    for node in ast.walk(ast.parse(file.read_bytes())):
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            yield node.module


def test_the_dependencies_are_what_the_product_imports():
    files = [ROOT / "app.py", *ROOT.glob("pages/*.py"), *ROOT.glob("svrp_core/**/*.py")]
    modules = {name.partition(".")[0] for file in files for name in imports(file)}
    modules -= {"svrp_core", *sys.stdlib_module_names}
    providers = packages_distributions()
    used = {PART_OF.get(name, name) for name in named(providers[one][0] for one in modules)}
    extras = PROJECT["optional-dependencies"]
    assert used - named(extras["dask"] + extras["geopy"]) == named(PROJECT["dependencies"])
