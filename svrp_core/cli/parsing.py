"""The command line's parser, and its faults in words."""

from collections.abc import Callable
from importlib.metadata import PackageNotFoundError, version

from cyclopts import App, CycloptsError, Parameter, UnusedCliTokensError

from svrp_core.cli import commands
from svrp_core.cli.flags import OWN


def _version() -> str:
    try:
        return version("svrp")
    except PackageNotFoundError:
        return "unknown: run from a folder, not installed"


app = App(
    name="svrp",
    help="Leeway plans routes for uncertain days. Without a command, it opens the dashboard.",
    usage="Usage: svrp [COMMAND] [OPTIONS]",
    version=_version,
    help_format="plaintext",
    default_command=commands.dashboard,
    default_parameter=Parameter(negative=(), show_default=False),
    group_parameters=OWN,
    exit_on_error=False,
    print_error=False,
    suppress_keyboard_interrupt=False,
    result_action="return_value",
)
_COMMANDS: tuple[Callable[..., None], ...] = (
    commands.check,
    commands.solve,
    commands.evaluate,
    commands.export,
    commands.template,
)
for _place, _command in enumerate(_COMMANDS):
    app.command(_command, sort_key=_place)


def explained(error: CycloptsError) -> str:
    """A fault in the command line, and where to look for the remedy."""
    error.verbose, fault = False, ""
    if isinstance(error, UnusedCliTokensError) and (extra := error.unused_tokens):
        names = ", ".join(command.__name__ for command in _COMMANDS)
        fault = f"{extra[0]!r} is not a command. Use one of {names}."
        if error.command_chain:
            fault = f"{extra[0]!r} is one word too many. Put a name with spaces in quotes."
    command = " ".join(["svrp", *(error.command_chain or ())])
    return f"{fault or error}\nSee `{command} --help`."
