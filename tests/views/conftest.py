from tests.decision.conftest import figured, result

__all__ = ["figured", "result"]
