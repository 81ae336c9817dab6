"""Folium maps. They draw with no network; tiles are only a background."""
