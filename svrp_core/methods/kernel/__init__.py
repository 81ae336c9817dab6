"""The methods' compiled operators."""
