"""The five papers' methods, behind the default search's interface."""
