"""The least sizes that the generators accept."""

from collections.abc import Iterable


def too_small(bounds: Iterable[tuple[str, int, int]]) -> list[str]:
    """A cause for each (name, value, least) whose value is below its least."""
    return [
        f"{name} must be at least {least}, not {value}."
        for name, value, least in bounds
        if value < least
    ]
