"""Times for which a resource is taken or closed."""

from collections.abc import Iterable

Span = tuple[int, int, int]
"""A resource, from when, and until when."""


def merged_spans(spans: Iterable[Span]) -> list[Span]:
    """In order, with those of one resource that touch or overlap made one."""
    merged: list[Span] = []
    for resource, start, end in sorted(spans):
        if merged and merged[-1][0] == resource and merged[-1][2] >= start:
            merged[-1] = resource, merged[-1][1], max(end, merged[-1][2])
        else:
            merged.append((resource, start, end))
    return merged
