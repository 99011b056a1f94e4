"""What a timetable asks of trains: calls, paths, and the forming of one train from another."""

from dataclasses import dataclass


@dataclass(frozen=True, kw_only=True)
class Call:
    """A station stop or a timing point, at the far end of one of some tracks.

    A train makes its calls in order, each in the first passage over one of its platforms that
    comes after the passage of the call before.
    """

    at: str
    """The place or node, as the timetable names it."""
    tracks: frozenset[str]
    arrival: int | None = None
    """The class's `call_costs` are charged for reaching the far end later."""
    departure: int | None = None
    """The head leaves the far end no sooner."""
    stop: int | None = None
    """The least time that the train stands. 0 is still a stop; with None it need not stop."""
    reverses: bool = False
    """After the stop it goes back the way it came."""
    platform: str | None = None
    """The track in the published timetable."""
    change_cost: int = 0
    """For making the call on any other."""

    def cost_on(self, track: str) -> int:
        return 0 if self.platform in (None, track) else self.change_cost


@dataclass(frozen=True, kw_only=True)
class Path:
    """One whole way through the area, as the track of each passage.

    A track where the train reverses is there twice.
    """

    tracks: tuple[str, ...]
    cost: int = 0


@dataclass(frozen=True, kw_only=True)
class Formation:
    """Trains that end their journeys on a track, and those that are made of them there.

    One from one is a turn, one from several a coupling, and several from one a split. The track is
    never free in between.
    """

    track: str
    arriving: tuple[str, ...]
    """In the order that they come. Each has the track as its `Leg.ends_on`."""
    leaving: tuple[str, ...]
    """In the order that they go. Each has the track as its `Leg.starts_on`."""
    duration: int
    """The least time from the end of the last arrival's journey to the first departure."""
