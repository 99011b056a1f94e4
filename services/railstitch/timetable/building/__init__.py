"""Giving services their times."""
