"""The Customers page: places, fleet and roads."""
