"""Sets of whole seconds, as closed spans in rising order that do not touch."""

from collections.abc import Iterable

FAR = 10**12

Span = tuple[int, int]
Spans = list[Span]


def union(spans: Iterable[Span]) -> Spans:
    """Of spans in any order. One that ends before it begins is empty."""
    joined: Spans = []
    for first, last in sorted(spans):
        if first > last:
            continue
        if joined and first <= joined[-1][1] + 1:
            joined[-1] = (joined[-1][0], max(last, joined[-1][1]))
        else:
            joined.append((first, last))
    return joined


def clipped(spans: Spans, least: int, most: int) -> Spans:
    inside = ((max(first, least), min(last, most)) for first, last in spans)
    return [span for span in inside if span[0] <= span[1]]


def common(spans: Spans, others: Spans) -> Spans:
    return [span for least, most in others for span in clipped(spans, least, most)]


def between(barred: Iterable[Span]) -> Spans:
    """All but what is strictly inside any of these."""
    left, since = [], -FAR
    for first, last in sorted(barred):
        if since <= first:
            left.append((since, first))
        since = max(since, last)
    return [*left, (since, FAR)]


def nearest_in_each(spans: Spans, time: int) -> list[int]:
    """Nearest first, and of two as near the later."""
    times = (min(max(time, first), last) for first, last in spans)
    return sorted(times, key=lambda each: (abs(each - time), -each))
