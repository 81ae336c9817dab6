"""From past orders and trips to the values of the cost model, and back-tests on real days."""
