"""Tables of distances and durations."""
