"""Home: start or reopen a planning session."""

import streamlit as st

from svrp_core.dashboard.server.launcher import app_options

if __name__ == "__main__":  # run as a page
    from svrp_core.dashboard.home.welcome import home_page
    from svrp_core.dashboard.parts.frame import open_home

    open_home()
    home_page()
else:  # imported once by `streamlit run`, before the first visit
    app = st.App(__file__, **app_options())
