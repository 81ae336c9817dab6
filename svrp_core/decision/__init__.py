"""From days to decisions: estimates, risk, Pareto fronts, recommendations and stress tests."""
