"""A finished run and the plan chosen from it, which the later pages share."""
