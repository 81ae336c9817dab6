"""The Solve and Replan pages, which start runs."""
