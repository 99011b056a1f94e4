"""The changes that people have made and that still hold."""

from collections.abc import Iterable

from railstitch.console.live.choices import Json
from railstitch.console.live.source import Events
from railstitch.formats.change_wording import event_text
from railstitch.formats.railway import Railway
from railstitch.model.changes import AddTrain, PositionReport
from railstitch.model.layout import Closure, SlowOrder
from railstitch.v1.change_pb2 import LiveEvent
from railstitch.wire.changes import event_from_wire


def in_force(found: Events, on: Railway) -> Json:
    """Newest first. Reports of positions would drown the rest."""
    return {"events": list(_rows(reversed(found.events), on)), "silent": found.silent}


def _rows(events: Iterable[LiveEvent], on: Railway) -> Iterable[Json]:
    for stored in events:
        event = event_from_wire(stored)
        effect = event.effect
        is_over = isinstance(effect, Closure | SlowOrder) and effect.end <= max(
            effect.start, on.now
        )
        if not (is_over or isinstance(effect, PositionReport)):
            yield {
                "area": stored.area,
                "request_id": event.request_id,
                "who": event.who,
                "at": event.at,
                "text": event_text(event, on),
                "train": getattr(event.change, "train", None),
                "may_lift": not isinstance(effect, AddTrain),
            }
