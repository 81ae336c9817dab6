"""The one simulator: sampling days, driving routes through them, and exact formulas."""
