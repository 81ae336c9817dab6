"""Plotly figures, one chart a module."""
