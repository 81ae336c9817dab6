"""The customer table, and the sheet of vehicles beside it."""
