"""The Trade-offs, Routes, Stress test and Export pages."""
