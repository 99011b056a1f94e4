"""Small timetables of services that run from one station to another. Times are in minutes."""

from dataclasses import replace

from railstitch.model.suburban.network import EmptyRun, Network, Pattern, Station, Stop
from railstitch.model.suburban.services import Service, Timetable, Timing

_IN_MINUTES = ("turnaround", "platform_gap", "push_in", "pull_out")


def station(name, platforms="", **more):
    more = {key: value * 60 if key in _IN_MINUTES else value for key, value in more.items()}
    return Station(id=name, name=name, platforms=tuple(platforms), **more)


def _service(name, calls, more):
    """`calls` are (station, arrive, depart, platforms that it may use)."""
    timings = tuple(Timing(station=at, arrive=a * 60, depart=d * 60) for at, a, d, _ in calls)
    stops = tuple(Stop(station=at, line=None, platforms=tuple(may)) for at, _, _, may in calls)
    start = timings[0].depart
    window = {"earliest": start, "latest": start, "wanted": start}
    service = Service(id=name, pattern=name, timings=timings, **window, **more)
    return service, Pattern(id=name, stops=stops)


def run(name, origin, depart, destination, arrive, *, leaves="", reaches="", **more):
    calls = [(origin, depart, depart, leaves), (destination, arrive, arrive, reaches)]
    return _service(name, calls, more)


def call(name, arrive, depart, platforms=""):
    """A service from A to B that calls at S."""
    calls = [("A", arrive - 9, arrive - 9, ""), ("S", arrive, depart, platforms)]
    return _service(name, [*calls, ("B", depart + 9, depart + 9, "")], {})


def timetable(runs, stations=(), empty_runs=()):
    """Stations that are not described have no limits."""
    named = {stop.station: station(stop.station) for _, each in runs for stop in each.stops}
    network = Network(
        name="test",
        time_zone="UTC",
        stations=named | {each.id: each for each in stations},
        patterns={pattern.id: pattern for _, pattern in runs},
        empty_runs=tuple(
            EmptyRun(origin=origin, destination=destination, run_time=minutes * 60)
            for origin, destination, minutes in empty_runs
        ),
    )
    return Timetable(network=network, services={service.id: service for service, _ in runs})


def changed(table, name, **changes):
    service = replace(table.services[name], **changes)
    return replace(table, services={**table.services, name: service})


def at_platforms(table, **platforms):
    """Puts each named service at that platform of S."""
    for name, platform in platforms.items():
        timings = table.services[name].timings
        timings = [replace(t, platform=platform) if t.station == "S" else t for t in timings]
        table = changed(table, name, timings=tuple(timings))
    return table
