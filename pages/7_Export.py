from svrp_core.dashboard.downloads import plan_downloads, work_downloads
from svrp_core.dashboard.frame import open_page
from svrp_core.dashboard.selection import plan_picker
from svrp_core.dashboard.text import showing_errors

session = open_page("Export")
with showing_errors():
    choice = plan_picker(session)
    if choice:
        plan_downloads(choice)
    work_downloads(session, choice)
