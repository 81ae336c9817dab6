"""Who is to be served, from where, and with which vehicles."""

import streamlit as st

from svrp_core.dashboard.customers import places
from svrp_core.dashboard.customers.fleet import fleet_panel
from svrp_core.dashboard.customers.roads import roads_panel
from svrp_core.dashboard.customers.upload import upload_panel
from svrp_core.dashboard.customers.upload_matrices import matrices_panel
from svrp_core.dashboard.parts.frame import next_step, open_page, page_link

session = open_page("Customers")
problem = session.problem
if problem is None:
    st.markdown("Load the places that you deliver to. Only a location for each is required.")
    upload_panel(session)
    page_link("Home", "Or start from a sample")
    st.stop()

with st.container():
    places.summary(problem)
    places.checks(problem)
loads = st.session_state.get("upload-loads", 0)  # each load goes back to the first tab
stops, fleet, depots, roads, load = st.tabs(
    ["Stops", "Fleet and costs", "Depots", "Roads", "Load other customers"],
    key=f"customers-tab-{loads}",
)
with stops:
    places.stops_panel(session, problem)
with fleet:
    fleet_panel(session, problem)
with depots:
    places.depots_panel(session, problem)
with roads:
    places.distances_panel(session, problem)
    matrices_panel(session)
    roads_panel(session)
with load:
    upload_panel(session)
next_step("Uncertainty")
