"""The changes that can be typed. Each becomes a command, and may also be written in a what-if."""

from collections.abc import Callable
from typing import TYPE_CHECKING, Annotated

import typer

from railstitch.cli.live.adding import add
from railstitch.cli.live.options import Train, Wish
from railstitch.model import changes
from railstitch.model.layout import Closure, SlowOrder

if TYPE_CHECKING:
    from railstitch.formats.railway import Railway

Track = Annotated[str, typer.Argument(metavar="TRACK")]
Time = Annotated[
    str, typer.Argument(metavar="TIME", help="Like 14:30, 2026-03-02T14:30, now or +15.")
]
Until = Annotated[
    str, typer.Argument(metavar="UNTIL", help="Like 14:30, 2026-03-02T14:30, or +90 for minutes.")
]
Since = Annotated[str, typer.Option("--from", metavar="TIME", help="When it begins.")]
Reason = Annotated[str, typer.Option(metavar="TEXT", help="What to show for it.")]

_PERIOD = "--from", "UNTIL"


def position(train: Train, track: Track, time: Time = "now") -> Wish:
    """Report that a train's head entered a track."""
    return lambda on: changes.PositionReport(train=train, track=track, time=on.time(time, "TIME"))


def delay(train: Train, minutes: Annotated[str, typer.Argument(metavar="MINUTES")]) -> Wish:
    """Report that a train is later than the plan has it."""
    return lambda on: changes.DelayReport(train=train, seconds=on.minutes(minutes, "MINUTES"))


def hold(
    train: Train,
    until: Until,
    track: Annotated[
        str | None, typer.Option(metavar="ID", help="Where. Else at the first place possible.")
    ] = None,
) -> Wish:
    """Hold a train until a time."""
    return lambda on: changes.HoldTrain(train=train, until=on.time(until, "UNTIL"), track=track)


def cancel(train: Train) -> Wish:
    """Take a train out of the area."""
    return lambda _: changes.CancelTrain(train=train)


def close(track: Track, until: Until, since: Since = "now", reason: Reason = "") -> Wish:
    """Close a track for a time."""

    def closure(on: "Railway") -> Closure:
        start, end = on.period(since, until, _PERIOD)
        return Closure(track=track, start=start, end=end, reason=reason)

    return closure


def slow(
    track: Track,
    speed: Annotated[
        str, typer.Argument(metavar="SPEED", help="In the area's units, or like 25mph or 40km/h.")
    ],
    until: Until,
    since: Since = "now",
    reason: Reason = "",
) -> Wish:
    """Put a slow order on a track for a time."""

    def order(on: "Railway") -> SlowOrder:
        (start, end), limit = on.period(since, until, _PERIOD), on.speed(speed, "SPEED")
        return SlowOrder(track=track, speed=limit, start=start, end=end, reason=reason)

    return order


def lock_meet(
    train: Train,
    other: Annotated[str, typer.Argument(metavar="OTHER")],
    track: Annotated[
        str | None, typer.Option(metavar="ID", help="TRAIN's. Else where the plan has the meet.")
    ] = None,
) -> Wish:
    """Keep TRAIN on a track while OTHER goes by."""
    return lambda _: changes.LockMeet(train=train, other=other, track=track)


def lock_track(train: Train, track: Track) -> Wish:
    """Keep a train to a track."""
    return lambda _: changes.LockTrack(train=train, track=track)


def lift(request: Annotated[str, typer.Argument(metavar="REQUEST_ID")]) -> Wish:
    """End what an earlier request began."""
    return lambda _: changes.Lift(request_id=request)


def priority(train: Train, train_class: Annotated[str, typer.Argument(metavar="CLASS")]) -> Wish:
    """Rank and price a train as one of another class."""
    return lambda _: changes.SetPriority(train=train, train_class=train_class)


def pin(
    train: Train,
    boundary: Annotated[str, typer.Argument(metavar="BOUNDARY")],
    time: Time,
    track: Annotated[str | None, typer.Option(metavar="ID", help="The boundary track.")] = None,
) -> Wish:
    """Fix when a train crosses a boundary."""
    return lambda on: changes.PinCrossing(
        train=train, boundary=boundary, time=on.time(time, "TIME"), track=track
    )


AREA_WISHES: tuple[Callable[..., Wish], ...] = (
    *(position, delay, hold, add, cancel),
    *(close, slow, lock_meet, lock_track, lift),
)
CORRIDOR_WISHES: tuple[Callable[..., Wish], ...] = (priority, pin, lift)
