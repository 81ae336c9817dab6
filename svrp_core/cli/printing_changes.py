"""What `svrp solve --start` prints about the old plan and the new one."""

from svrp_core.cli.terminal import say, say_table
from svrp_core.model.plan import Plan
from svrp_core.model.result import Result
from svrp_core.replanning.differences import changes
from svrp_core.views.sentences.changes import summary
from svrp_core.views.tables.changes import change_rows


def print_changes(old: Plan, result: Result) -> None:
    found = changes(old, result.best, result.problem)
    say("", f"Changes in plan {result.recommended}: {summary(found)}")
    if rows := change_rows(found, labels={}):  # ids, as in the printed routes
        cells = [[str(cell) for cell in row.values()] for row in rows]
        say_table(list(rows[0]), cells, left=range(len(rows[0])))
