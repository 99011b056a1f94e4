"""The corridor for a timetable, and an account of what it does not carry."""

from collections.abc import Iterator, Sequence
from datetime import date
from typing import NamedTuple

from railstitch.formats.mistakes import listed, refusal
from railstitch.model.area import Area, AreaKind
from railstitch.model.corridor import Chart, Corridor
from railstitch.model.suburban.geography import day_start
from railstitch.model.suburban.network import Network
from railstitch.model.suburban.services import Service
from railstitch.model.units import METRE, MINUTE, Units
from railstitch.timetable.corridor.directions import a_ring
from railstitch.timetable.corridor.layout import Layout
from railstitch.timetable.corridor.sections import TRAIN_LENGTH
from railstitch.timetable.corridor.trains import SUBURBAN, Trains
from railstitch.timetable.corridor.visits import LONGEST_TURN, Journeys, journeys_of, links_of

_AREA = "suburban"


class Conversion(NamedTuple):
    corridor: Corridor
    losses: tuple[str, ...]
    """What it leaves out or makes up, a sentence each."""


def to_corridor(services: Sequence[Service], network: Network, day: date) -> Conversion:
    """Of at least one service, all with times. Raises InputError if their lines form a ring."""
    journeys = journeys_of(services, network)
    layout = Layout(journeys, network)
    _refuse_ring(layout, network)
    trains = Trains(journeys, network, layout, day_start(day, network.time_zone))
    area = _area(trains)
    chart = Chart(
        name=network.name,
        time_zone=area.time_zone,
        units=area.units,
        areas=(area.id,),
        boundaries={},
        classes=area.classes,
    )
    return Conversion(
        Corridor(chart=chart, areas={area.id: area}), tuple(_losses(journeys, network))
    )


def _area(trains: Trains) -> Area:
    legs = sorted(trains.legs(), key=lambda leg: leg.entry)
    return Area(
        id=_AREA,
        name=trains.network.name,
        kind=AreaKind.TERRITORY,
        time_zone=trains.network.time_zone,
        units=Units.METRIC,
        start=legs[0].entry // MINUTE * MINUTE,
        separation=0,
        nodes=trains.layout.nodes,
        tracks=trains.layout.tracks,
        legs=tuple(legs),
        classes={SUBURBAN.id: SUBURBAN},
        formations=tuple(trains.formations()),
    )


def _refuse_ring(layout: Layout, network: Network) -> None:
    if ring := a_ring((track.start, track.end) for track in layout.tracks.values()):
        places = dict.fromkeys(layout.nodes[node].place for node in ring)
        raise refusal(
            network.name,
            f"the tracks through {listed(places)} form a ring, which a corridor cannot hold. "
            "Cut it: give one of those stations a second id for the trains on one side.",
        )


def _losses(journeys: Journeys, network: Network) -> Iterator[str]:
    yield (
        f"The layout is made up: trains and platforms of {TRAIN_LENGTH // METRE} m, no switches or "
        "signals, and on each line the speed of its quickest train."
    )
    yield (
        "Headways become blocks, in which trains can follow more closely. Fork and join headways, "
        "platform gaps, push-in and pull-out times and the longest dwells are not kept."
    )
    stations = dict.fromkeys(visit.station for each in journeys.values() for visit in each)
    if unknown := [id for id in stations if not network.stations[id].platforms]:
        yield f"The platforms of {listed(unknown)} are not known, so each has just enough."
    links = list(links_of(journeys))
    if lost := sum(end.turns_into is not start for end, start in links):
        yield (
            f"{lost:,} of {len(links):,} links from one service to the next are not kept, so a "
            "delay does not pass along them. A turn is kept if the rake stays on one platform, "
            f"for at most {LONGEST_TURN // MINUTE} minutes. Stabling and empty moves are left out."
        )
