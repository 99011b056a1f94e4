"""Measurements of Railstitch, each a command: `python -m benchmarks.displib --help`."""
