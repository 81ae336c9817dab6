"""Road distances and times from OSRM, and geocoding."""
