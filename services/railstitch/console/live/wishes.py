"""What the browser sends: changes as they were typed into a form."""

from typing import Annotated, Literal

from msgspec import Meta, Struct

from railstitch.formats.mistakes import refusal
from railstitch.formats.railway import Railway
from railstitch.model import changes
from railstitch.model.changes import Tried
from railstitch.model.corridor import Chart
from railstitch.model.layout import Closure, SlowOrder
from railstitch.runtime.live.writes import MOST_CHANGES
from railstitch.wire.changes import LONGEST_TEXT

Text = Annotated[str, Meta(max_length=LONGEST_TEXT)]
Count = Annotated[int, Meta(ge=1, lt=10**11)]
Id = Annotated[str, Meta(pattern=r"\A[A-Za-z0-9_-]{1,64}\Z")]

_LONGEST_SEARCH = 60
_NEEDED = {
    "close": ("area", "track", "since", "until"),
    "slow": ("area", "track", "speed", "since", "until"),
    "hold": ("train", "area", "until"),
    "delay": ("train", "area", "minutes"),
    "priority": ("train", "train_class"),
    "meet": ("train", "other", "area"),
    "lift": ("request_id",),
}


class Wish(Struct, frozen=True, kw_only=True, forbid_unknown_fields=True):
    kind: Literal["close", "slow", "hold", "delay", "priority", "meet", "lift"]
    now: Count
    """The railway's time when it was typed, so that `+15` means the same each time it is sent."""
    area: Text = ""
    train: Text = ""
    other: Text = ""
    track: Text = ""
    since: Text = ""
    until: Text = ""
    minutes: Text = ""
    speed: Text = ""
    reason: Text = ""
    train_class: Text = ""
    request_id: Text = ""


class Named(Struct, frozen=True, forbid_unknown_fields=True):
    id: Id
    """The what-if's, made up by the browser. It is also the request id that publishes it."""


class WhatIf(Named, frozen=True):
    revision: Count
    """The one that was on the screen when the first of the changes was begun."""
    wishes: Annotated[list[Wish], Meta(min_length=1, max_length=MOST_CHANGES)]
    seconds: Annotated[float, Meta(ge=0, le=_LONGEST_SEARCH)] = 1


def railway_at(now: int, chart: Chart) -> Railway:
    return Railway(now, chart.time_zone, chart.units)


def tried_for(wish: Wish, chart: Chart) -> Tried:
    """Raises InputError, under the name of the field."""
    for name in _NEEDED[wish.kind]:
        if not getattr(wish, name).strip():
            raise refusal(name, "this is needed.")
    area = "" if wish.kind == "priority" else wish.area
    return Tried(area, _change(wish, railway_at(wish.now, chart)))


def _change(wish: Wish, on: Railway) -> changes.Change:
    train, track = wish.train, wish.track
    match wish.kind:
        case "close":
            start, end = on.period(wish.since, wish.until, ("since", "until"))
            return Closure(track=track, start=start, end=end, reason=wish.reason)
        case "slow":
            start, end = on.period(wish.since, wish.until, ("since", "until"))
            speed = on.speed(wish.speed, "speed")
            return SlowOrder(track=track, speed=speed, start=start, end=end, reason=wish.reason)
        case "hold":
            until = on.time(wish.until, "until")
            return changes.HoldTrain(train=train, until=until, track=track or None)
        case "delay":
            return changes.DelayReport(train=train, seconds=on.minutes(wish.minutes, "minutes"))
        case "priority":
            return changes.SetPriority(train=train, train_class=wish.train_class)
        case "meet":
            return changes.LockMeet(train=train, other=wish.other, track=track or None)
        case "lift":
            return changes.Lift(request_id=wish.request_id)
