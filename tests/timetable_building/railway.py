"""One small railway. Each line takes 5 minutes and has a headway of 3.

    A ──AB──> B ──BC──> C        and back by CB and BA
              └───BD──> D ──DC──> C

BC and BD fork at B, and BC and DC join at C. Times in the tests are minutes after 08:00.
"""

from dataclasses import replace

from railstitch.model.suburban.network import Line, Network, Pattern, Station, Stop
from railstitch.model.suburban.services import Service, Timetable, Timing

EIGHT = 8 * 3600


def at(minutes):
    return EIGHT + round(minutes * 60)


def pattern(name, way, dwell=(1, 1), platforms=None, run_time=None):
    lists, stops = platforms or {}, []
    for number, station in enumerate(way):
        line = way[number : number + 2] if number < len(way) - 1 else None
        least, most = dwell if number and line else (0, 0)
        stop = Stop(station=station, line=line, least_dwell=least * 60, most_dwell=most * 60)
        timed = replace(stop, run_time=run_time and line and run_time * 60)
        stops.append(replace(timed, platforms=tuple(lists.get(station, ""))))
    return Pattern(id=name, stops=tuple(stops))


PATTERNS = (
    pattern("out", "ABC"),
    pattern("patient", "ABC", dwell=(1, 5)),
    pattern("slow", "ABC", run_time=12),
    pattern("back", "CBA"),
    pattern("short", "BC"),
    pattern("branch", "BD"),
    pattern("joining", "DC"),
)


def service(name, runs_to, wanted, window=0, **more):
    start, reach = at(wanted), round(window * 60)
    return Service(
        id=name, pattern=runs_to, earliest=start - reach, latest=start + reach, wanted=start, **more
    )


def day(*services, patterns=(), headway=180, **stations):
    """A station's settings are given as `B=dict(platforms="12")`."""
    junctions = {"BC": {"forks": ("BD",), "joins": ("DC",)}}
    lines = {
        name: Line(
            id=name,
            origin=name[0],
            destination=name[1],
            run_time=300,
            headway=headway,
            **junctions.get(name, {}),
        )
        for name in ("AB", "BC", "CB", "BA", "BD", "DC")
    }
    network = Network(
        name="Test",
        time_zone="UTC",
        stations={name: _station(name, **stations.get(name, {})) for name in "ABCD"},
        lines=lines,
        patterns={each.id: each for each in (*PATTERNS, *patterns)},
    )
    return Timetable(network=network, services={each.id: each for each in services})


def _station(name, platforms="", **more):
    return Station(id=name, name=name, platforms=tuple(platforms), **more)


def timings_of(network, runs_to, start, extra=0, platforms=None):
    """With `extra` seconds more than the least at each stop on the way."""
    stops, timings, time = network.patterns[runs_to].stops, [], start
    for number, stop in enumerate(stops):
        leaves = time + (stop.least_dwell + extra if number and stop.line else 0)
        platform = (platforms or {}).get(stop.station)
        timings.append(Timing(station=stop.station, arrive=time, depart=leaves, platform=platform))
        time = leaves + (stop.run_time or 300)
    return tuple(timings)


def timed(timetable, **platforms):
    """Every service at its wanted time, whether that is safe or not."""
    network = timetable.network
    for name, each in timetable.services.items():
        timings = timings_of(network, each.pattern, each.wanted, platforms=platforms.get(name))
        timetable = changed(timetable, name, timings=timings)
    return timetable


def changed(timetable, name, **changes):
    services = {**timetable.services, name: replace(timetable.services[name], **changes)}
    return replace(timetable, services=services)


def starts(timetable):
    placed = (each for each in timetable.services.values() if each.timings)
    return {each.id: (each.timings[0].depart - EIGHT) / 60 for each in placed}
