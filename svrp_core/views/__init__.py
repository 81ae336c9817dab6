"""Charts, maps, tables and sentences. Nothing here imports streamlit."""
