"""Cables that go slack, gaps that close and supports that lift off."""
