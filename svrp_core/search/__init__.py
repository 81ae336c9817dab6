"""The default search, and what the papers' methods share with it."""
