"""Trains that a desk adds or cancels during the day."""

from collections.abc import Iterable
from dataclasses import replace

from railstitch.area.live.facts import effects
from railstitch.area.live.present import Present
from railstitch.area.railway.source import RailwaySource
from railstitch.formats.mistakes import quoted, suggestion
from railstitch.model.area import Area
from railstitch.model.changes import AddTrain, CancelTrain, CopyTrain
from railstitch.model.errors import InputError, LimitError, Mistake
from railstitch.model.limits import LEAST_FACTOR, MOST_FACTOR, MOST_TRAINS_IN_AREA
from railstitch.model.live import OLDEST_REPORT
from railstitch.model.trains import Leg


def add(present: Present, leg: Leg) -> AddTrain:
    area = present.area
    cancelled = {each.train for _, each in effects(present.events, CancelTrain)}
    if leg.train in present.record.numbers or leg.train in cancelled:
        present.refuse(f"this area already knows a train {quoted(leg.train)}. Give it another id.")
    if len(area.legs) >= MOST_TRAINS_IN_AREA:
        cause = f"an area has at most {MOST_TRAINS_IN_AREA:,} trains. Cancel some first."
        raise LimitError([Mistake(area.id, cause)])
    if leg.position or leg.starts_on or leg.ends_on or not (leg.origins and leg.destinations):
        present.refuse("an added train runs from a place or node to another. Give it both.")
    _require_movable(present, leg)
    if not present.now - OLDEST_REPORT <= leg.entry <= present.now:
        present.require_ahead(leg.entry)
    named = [*(each.tracks for each in leg.work), *(each.tracks for each in leg.calls)]
    for track in sorted(set().union(*named, *(path.tracks for path in leg.paths))):
        present.track(track)
    origins, destinations = _nodes(present, leg.origins), _nodes(present, leg.destinations)
    leg = replace(
        leg,
        origins=origins,
        destinations=destinations,
        enters_by=_boundary(present, origins),
        leaves_by=_boundary(present, destinations),
    )
    return AddTrain(leg=_with_a_route(area, leg))


def _require_movable(present: Present, leg: Leg) -> None:
    if leg.length <= 0:
        present.refuse("an added train needs a length above 0.")
    if leg.max_speed is not None:
        present.require_speed(leg.max_speed)
    if not LEAST_FACTOR <= leg.speed_factor <= MOST_FACTOR:
        present.refuse(f"a speed factor is from {LEAST_FACTOR} to {MOST_FACTOR}.")


def _with_a_route(area: Area, leg: Leg) -> Leg:
    """In the other direction, if only that leads to its destination."""
    errors = []
    for heading in (leg, leg.heading(leg.direction.opposite)):
        try:
            RailwaySource(replace(area, legs=(heading,), formations=())).outline()
        except InputError as error:
            errors.append(error)
        else:
            return heading
    raise errors[0]


def copy(present: Present, asked: CopyTrain) -> AddTrain:
    like = present.area.legs[present.any_leg(asked.like)]
    if like.position or like.starts_on or like.ends_on:
        present.refuse(
            f"train {quoted(like.train)} starts on the line, or is in a formation. Copy another."
        )

    def moved(time: int | None) -> int | None:
        return None if time is None else time + asked.entry - like.entry

    calls = (replace(c, arrival=moved(c.arrival), departure=moved(c.departure)) for c in like.calls)
    leg = replace(
        like,
        train=asked.train,
        train_class=asked.train_class or like.train_class,
        entry=asked.entry,
        projected_exit=moved(like.projected_exit),
        want=moved(like.want),
        crew_limit=moved(like.crew_limit),
        calls=tuple(calls),
    )
    return add(present, leg)


def cancel(present: Present, asked: CancelTrain) -> CancelTrain:
    number, train = present.leg(asked.train), f"train {quoted(asked.train)}"
    leg = present.area.legs[number]
    if leg.position or any(own == number for own, _ in present.pushed.begun):
        present.refuse(f"{train} has come into this area, so it must be planned. Hold it instead.")
    if leg.starts_on or leg.ends_on:
        present.refuse(f"{train} is in a formation, which needs it. Hold it instead.")
    return asked


def _nodes(present: Present, names: Iterable[str]) -> frozenset[str]:
    """A place stands for all its nodes."""
    nodes, found = present.area.nodes, set()
    for name in sorted(names):
        own = [name] if name in nodes else [n.id for n in nodes.values() if n.place == name]
        if not own:
            known = {*nodes, *(node.place for node in nodes.values())}
            present.refuse(f"this area has no place {quoted(name)}.{suggestion(name, known)}")
        found.update(own)
    return frozenset(found)


def _boundary(present: Present, nodes: Iterable[str]) -> str | None:
    gates = (present.area.nodes[each].gate for each in nodes)
    boundaries = {gate.boundary if gate else None for gate in gates}
    if len(boundaries) > 1:
        present.refuse("a train comes, or goes, over one boundary or none. Name its nodes.")
    return boundaries.pop()
