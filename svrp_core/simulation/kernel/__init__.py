"""Compiled code, and the arrays that it sees."""
