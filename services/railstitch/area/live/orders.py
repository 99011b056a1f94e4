"""What the chiefs' events add up to."""

from collections.abc import Hashable, Sequence

from railstitch.model.changes import Event, Lift, PinCrossing, SetPriority
from railstitch.model.live import LivePlan


def orders_in_force(orders: Sequence[Event], plan: LivePlan | None) -> tuple[Event, ...]:
    """A newer order replaces one for the same thing, and a train's end with it."""
    retired = plan.retired if plan else frozenset()
    standing: dict[Hashable, Event] = {}
    for event in orders:
        match event.effect:
            case Lift(request_id=lifted):
                standing = {k: each for k, each in standing.items() if each.request_id != lifted}
            case SetPriority(train=train) if train not in retired:
                standing[train] = event
            case PinCrossing(train=train, boundary=boundary) if train not in retired:
                standing[train, boundary] = event
    return tuple(sorted(standing.values(), key=lambda event: event.sequence))
