"""Route planning for uncertain days."""
