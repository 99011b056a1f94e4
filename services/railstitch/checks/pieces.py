"""Cuts a train's way at the signals, into the pieces that it takes at once."""

from collections.abc import Iterator, Sequence
from itertools import zip_longest
from typing import NamedTuple

from railstitch.checks.steps import Step
from railstitch.model.signalling import Release, Signal, Signalling


class Piece(NamedTuple):
    """The steps from `first` to `last`, both included."""

    first: int
    last: int
    release: Release | None
    """None if its tracks are no route."""
    signal: Signal | None
    """The one where it ends."""


def pieces_of(signalling: Signalling, steps: Sequence[Step]) -> Iterator[Piece]:
    """None in an area without signals."""
    if not signalling:
        return
    first = 0
    for index, (step, following) in enumerate(zip_longest(steps, steps[1:])):
        direction = step.leg.direction
        signal = signalling.signal_after(step.track.id, direction)
        if signal is not None or following is None or following.turned:
            tracks = [each.track.id for each in steps[first : index + 1]]
            from_signal = first > 0 and not steps[first].turned
            release = signalling.release_of(tracks, direction, from_signal=from_signal)
            yield Piece(first, index, release, signal)
            first = index + 1
