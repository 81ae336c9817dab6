"""Saved sessions and background jobs."""
