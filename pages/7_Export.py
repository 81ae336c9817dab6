from svrp_core.dashboard.chosen.selection import plan_picker
from svrp_core.dashboard.deciding.downloads import plan_downloads, work_downloads
from svrp_core.dashboard.parts.frame import open_page
from svrp_core.dashboard.parts.text import showing_errors

session = open_page("Export")
with showing_errors():
    choice = plan_picker(session)
    if choice:
        plan_downloads(choice)
    work_downloads(session, choice)
