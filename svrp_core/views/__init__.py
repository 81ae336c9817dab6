"""Plotly figures and folium maps. Nothing here imports streamlit."""
