"""Validated descriptions of problems, plans and results. Nothing here computes a cost."""
