"""The train graph of a timetable."""

from collections.abc import Iterator, Sequence
from itertools import groupby, pairwise

from railstitch.console.graph_shapes import Band, Call, Graph, Line, Place, TrainView
from railstitch.console.timetable.legend import groups_of, legend_of
from railstitch.console.timetable.strips import Strip, Strips
from railstitch.model.suburban.ids import Ids
from railstitch.model.suburban.network import Network
from railstitch.model.suburban.services import Service, Timetable, Timing


def timetable_graph(timetable: Timetable, day_start: int) -> Graph | None:
    """None if no service has times."""
    network = timetable.network
    services = [service for service in timetable.services.values() if service.timings]
    if not services:
        return None
    strips, group_of = Strips(timetable), groups_of(services, network)
    legend = legend_of(group_of, network)
    termini = {each.timings[end].station for each in services for end in (0, -1)}
    return Graph(
        height=max(strips.all[-1].values()),
        whole="Whole railway",
        bands=list(_bands(strips.all, network)),
        places=[place for strip in strips.all for place in _places(strip, network, termini)],
        passing=[],
        tracks=[],
        closures=[],
        slow_orders=[],
        groups=legend,
        trains=[
            _train(each, legend.index(group_of[each.id]), network, strips, day_start)
            for each in services
        ],
        holds=[],
        mismatches=[],
    )


def _bands(strips: Sequence[Strip], network: Network) -> Iterator[Band]:
    ids = Ids()
    for strip in strips:
        first, *_, last = strip
        name = ids.new(f"{network.stations[first].name} - {network.stations[last].name}")
        yield Band(id=name, name=name, terminal=False, top=strip[first], bottom=strip[last])


def _places(strip: Strip, network: Network, termini: set[str]) -> Iterator[Place]:
    first, *_, last = strip
    for id, y in strip.items():
        place = Place(y=y, name=network.stations[id].name, milepost="", kind="signal")
        if id in (first, last):
            place["kind"] = "end"
        elif id in termini:
            place["kind"] = "passing"
        yield place


def _train(service: Service, group: int, network: Network, strips: Strips, start: int) -> TrainView:
    hops = list(pairwise(service.timings))
    on = [strips.of((here.station, there.station)) for here, there in hops]
    heights = (strip[t.station] for t, strip in zip(service.timings, (on[0], *on), strict=True))
    calls = [_call(t, y, network, start) for t, y in zip(service.timings, heights, strict=True)]
    calls[0]["notes"].append(f"Pattern {service.pattern}")
    if service.rake:
        calls[0]["notes"].append(f"Rake {service.rake}")
    pieces = groupby(zip(on, hops, strict=True), key=lambda each: each[0])
    return TrainView(
        id=service.id,
        group=group,
        lines=[_line([hop for _, hop in piece], strip, start) for strip, piece in pieces],
        calls=calls,
        route=[],
        projected=[],
        alone=[],
    )


def _call(timing: Timing, y: int, network: Network, start: int) -> Call:
    """The page names a track only where a train stands, so any other platform is a note."""
    stands = timing.depart > timing.arrive
    return Call(
        area="",
        place=network.stations[timing.station].name,
        track=f"platform {timing.platform}" if timing.platform and stands else "",
        y=y,
        arrive=start + timing.arrive,
        leave=start + timing.depart,
        held=0,
        work=[],
        notes=[f"Platform {timing.platform}"] if timing.platform and not stands else [],
    )


def _line(hops: Sequence[tuple[Timing, Timing]], strip: Strip, start: int) -> Line:
    points = [(hops[0][0].depart, hops[0][0].station)]
    points += ((time, there.station) for _, there in hops for time in (there.arrive, there.depart))
    return [(start + time, strip[station]) for time, station in dict.fromkeys(points)]
