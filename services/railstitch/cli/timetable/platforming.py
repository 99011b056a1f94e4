"""`railstitch timetable platforms`."""

from collections import defaultdict
from collections.abc import Collection, Sequence
from dataclasses import replace

from railstitch.cli.status import bad_input
from railstitch.cli.timetable.loading import require_times
from railstitch.cli.timetable.result import Result, Trouble, without_times
from railstitch.cli.timetable.sheets import chart_sheet
from railstitch.cli.timetable.withdrawing import withdrawn
from railstitch.formats.mistakes import listed, quoted, suggestion
from railstitch.model.figures import counted
from railstitch.model.suburban.network import Network, Pattern
from railstitch.model.suburban.platforms import Allocation
from railstitch.model.suburban.services import Timetable
from railstitch.timetable.platforms.allocation import allocate_platforms
from railstitch.timetable.platforms.chart import platform_chart

_WIDENED = "patterns.csv now also allows each platform that is used, so that the result passes."


def allocated(
    timetable: Timetable, stations: Sequence[str] | None, preferences: bool, time_limit: float
) -> Result:
    """The chart is printed only for stations that are named."""
    require_times(timetable)
    chosen = _chosen(timetable.network, stations)
    found = allocate_platforms(timetable, chosen, preferences, time_limit)
    kept = without_failures(found)
    widened = kept if preferences else _allowing_what_is_used(kept, chosen)
    bars = [bar for bar in platform_chart(widened) if bar.station in chosen] if stations else []
    return Result(
        status=found.status,
        timetable=widened,
        headline=_headline(found, chosen, preferences),
        troubles=troubles_of(found),
        notices=without_times(kept) + ([] if widened.network == kept.network else [_WIDENED]),
        facts={"stations": len(chosen), "preference_cost": found.cost},
        sheet=chart_sheet(bars) if bars else None,
    )


def troubles_of(found: Allocation) -> list[Trouble]:
    out_of_time = "Time ran out at {}. Give a longer --time-limit."
    return [
        *(Trouble(each.text, each.services, (each.station,), each.start) for each in found.clashes),
        *(Trouble(out_of_time.format(quoted(id)), places=(id,)) for id in found.undecided),
    ]


def failures(found: Allocation) -> list[str]:
    return [*(clash.station for clash in found.clashes), *found.undecided]


def without_failures(found: Allocation) -> Timetable:
    """Where there is no allocation, only the platforms that pass the check stay."""
    return withdrawn(found.timetable, failures(found))[0]


def _chosen(network: Network, stations: Sequence[str] | None) -> list[str]:
    for id in stations or ():
        if id not in network.stations:
            cause = f"there is no station {quoted(id)}.{suggestion(id, network.stations)}"
            raise bad_input("--station", cause)
    asked = list(dict.fromkeys(stations or network.stations))
    unknown = [id for id in asked if not network.stations[id].platforms]
    if unknown == asked or (stations and unknown):
        raise bad_input(
            "INPUT",
            f"the platforms of {listed(unknown)} are not known. List them in stations.csv, "
            "which `railstitch timetable convert` writes for a feed.",
        )
    return [id for id in asked if id not in unknown]


def _headline(found: Allocation, chosen: Collection[str], preferences: bool) -> str:
    failed = failures(found)
    done = f"Every train has a platform at {counted(len(chosen) - len(failed), 'station')}"
    if failed:
        return f"{done}. No allocation was found for {listed(failed)}."
    if found.cost:
        return f"{done}, {counted(found.cost, 'place')} in all below the first choices."
    return f"{done}, and each its first choice." if preferences else f"{done}."


def _allowing_what_is_used(timetable: Timetable, stations: Collection[str]) -> Timetable:
    used: dict[tuple[str, int], dict[str, None]] = defaultdict(dict)
    for service in timetable.services.values():
        for place, timing in enumerate(service.timings):
            if timing.platform is not None and timing.station in stations:
                used[service.pattern, place][timing.platform] = None

    def widened(pattern: Pattern) -> Pattern:
        stops = (
            replace(stop, platforms=tuple(dict.fromkeys((*stop.platforms, *used[pattern.id, n]))))
            if stop.platforms
            else stop
            for n, stop in enumerate(pattern.stops)
        )
        return replace(pattern, stops=tuple(stops))

    patterns = {id: widened(pattern) for id, pattern in timetable.network.patterns.items()}
    return replace(timetable, network=replace(timetable.network, patterns=patterns))
