"""One train's line across a corridor's graph, and its times at the places that matter."""

from collections.abc import Iterator, Sequence

from railstitch.console.shapes import Call, Work
from railstitch.console.stacking import Strip
from railstitch.model.layout import Direction
from railstitch.model.plan import Movement, Passage
from railstitch.model.trains import Leg

Line = list[tuple[int, float]]


def trace(journey: Sequence[tuple[Strip, Leg, Movement]]) -> tuple[list[Line], list[Call]]:
    """A line is broken where the train goes on in a strip that is drawn elsewhere."""
    lines: list[Line] = []
    calls: list[Call] = []
    for strip, leg, movement in journey:
        opening = _opening_call(strip, leg, movement.passages[0])
        line = list(dict.fromkeys(_points(strip, leg, opening, movement.passages)))
        if lines and lines[-1][-1] == line[0]:
            lines[-1] += line[1:]
        else:
            lines.append(line)
        if leg.enters_by is None:
            calls.append(opening)
        calls += _calls(strip, leg, movement.passages)
    return lines, calls


def _opening_call(strip: Strip, leg: Leg, first: Passage) -> Call:
    """Where the train comes in or stands. If its journey starts here, it may be kept waiting."""
    track = strip.area.tracks[first.track]
    near, far = track.near_end(leg.direction), track.far_end(leg.direction)
    y, place = strip.y[near], strip.area.nodes[near].name
    if leg.position is not None:
        to_go = leg.position.to_go / max(track.length, 1)
        y = strip.rows.get(track.id, strip.y[far] + (strip.y[near] - strip.y[far]) * to_go)
        place = f"{'Before ' if to_go else ''}{strip.area.nodes[far].name}"
    ready = first.enter
    if leg.enters_by is None:
        ready = min(ready, max(leg.entry, strip.area.start))
    return Call(
        area=strip.area.id,
        place=place,
        track=track.id if leg.position else "",
        y=y,
        arrive=ready,
        leave=first.enter,
        held=first.enter - ready,
        work=[],
    )


def _end_of(strip: Strip, leg: Leg, passage: Passage) -> tuple[str, float]:
    """The node at the passage's far end, and where a train that stands there is drawn."""
    node = strip.area.tracks[passage.track].far_end(leg.direction)
    return node, strip.rows.get(passage.track, strip.y[node])


def _points(
    strip: Strip, leg: Leg, opening: Call, passages: Sequence[Passage]
) -> Iterator[tuple[int, float]]:
    if leg.position is not None:
        yield opening["arrive"], opening["y"]
    yield opening["leave"], opening["y"]
    for passage in passages:
        _, y = _end_of(strip, leg, passage)
        in_throat = bool(strip.rows) and passage.track not in strip.rows
        if not in_throat or passage.leave > passage.arrive or passage is passages[-1]:
            yield passage.arrive, y
            yield passage.leave, y
    # A through track may reach right up to the boundary, which its row does not.
    node, _ = _end_of(strip, leg, passages[-1])
    yield passages[-1].leave, strip.y[node]


def _calls(strip: Strip, leg: Leg, passages: Sequence[Passage]) -> list[Call]:
    """Every stop, the way out, and each place where the train had a choice of track."""
    area = strip.area
    longest = max(passages, key=lambda passage: passage.leave - passage.arrive)
    calls = []
    seen = set()
    for passage in passages:
        node, y = _end_of(strip, leg, passage)
        stop = passage.leave - passage.arrive
        place = area.nodes[node].place
        if stop or passage is passages[-1] or (place not in seen and _is_loop(strip, leg, passage)):
            seen.add(place)
            needed = sum(work.end - work.start for work in passage.work)
            if passage is longest:
                needed = max(needed, leg.min_dwell)
            done = sorted(passage.work, key=lambda work: work.start)
            call = Call(
                area=area.id,
                place=area.nodes[node].name,
                track=passage.track if area.tracks[passage.track].may_wait else "",
                y=y,
                arrive=passage.arrive,
                leave=passage.leave,
                held=max(0, stop - needed),
                work=[Work(kind=w.kind.value, start=w.start, end=w.end) for w in done],
            )
            calls.append(call)
    return calls


def _is_loop(strip: Strip, leg: Leg, passage: Passage) -> bool:
    """Whether it is a waiting track that ends where another track joins it."""
    area = strip.area
    track = area.tracks[passage.track]
    back = Direction.REVERSE if leg.direction is Direction.FORWARD else Direction.FORWARD
    node = track.far_end(leg.direction)
    switches = (each for each in area.tracks_from(node, leg.direction) if not each.may_wait)
    ends = (node, *(switch.far_end(leg.direction) for switch in switches))
    return track.may_wait and any(len(area.tracks_from(end, back)) > 1 for end in ends)
