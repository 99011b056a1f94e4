"""Taking away platforms that fail the check, so that the rest of a timetable can be kept."""

from collections.abc import Collection, Container
from dataclasses import replace

from railstitch.checks.suburban.platforms import check_platforms
from railstitch.formats.gtfs.reading import Feed
from railstitch.formats.mistakes import listed
from railstitch.model.suburban.services import Service, Timetable

_Call = tuple[str, str]
"""A service and a station."""


def without_clashing_platforms(feed: Feed) -> Feed:
    """Published feeds do put two trains at one platform, and a user cannot mend those."""
    timetable, calls = withdrawn(feed.timetable)
    if not calls:
        return feed
    services, stations = (listed(dict.fromkeys(each)) for each in zip(*calls, strict=True))
    is_linked = any(service.rake for service in timetable.services.values())
    check = "railstitch timetable check" + ("" if is_linked else " --drop rakes")
    notice = (
        f"The feed's platforms clash at {stations}, so those of {services} are set aside there. "
        f"`{check}` lists the clashes."
    )
    return Feed(timetable, (*feed.notices, notice))


def withdrawn(
    timetable: Timetable, stations: Collection[str] | None = None
) -> tuple[Timetable, list[_Call]]:
    """With the calls that lose their platforms, at these stations or at all."""
    faults = check_platforms(timetable, stations=stations)
    calls = dict.fromkeys((id, at) for each in faults for id in each.trains for at in each.places)
    changed = {id: _cleared(timetable.services[id], calls) for id, _ in calls}
    return replace(timetable, services={**timetable.services, **changed}), list(calls)


def _cleared(service: Service, calls: Container[_Call]) -> Service:
    timings = (
        replace(timing, platform=None) if (service.id, timing.station) in calls else timing
        for timing in service.timings
    )
    return replace(service, timings=tuple(timings))
