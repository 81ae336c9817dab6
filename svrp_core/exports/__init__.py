"""A plan as a file for drivers, spreadsheets, maps and other programs."""

from svrp_core.exports.kinds import KINDS, export_bytes, kind_of

__all__ = ["KINDS", "export_bytes", "kind_of"]
