"""A clash in words."""

from collections.abc import Sequence

from railstitch.model.suburban.clock import clock_text
from railstitch.model.suburban.network import Station
from railstitch.model.suburban.platforms import PlatformClash
from railstitch.timetable.platforms.sidings import Sidings
from railstitch.timetable.platforms.visits import Hold, Visit


def clash_report(
    station: Station, sidings: Sidings, clash: Sequence[Visit], smallest: bool
) -> PlatformClash:
    visits = sorted(clash, key=lambda visit: visit.start)
    start, end = visits[0].start, max(visit.end for visit in visits)
    who = (
        "this train has no" if len(visits) == 1 else f"these {len(visits)} trains cannot all have a"
    )
    lines = [
        f"At {station.id}, from {clock_text(start)} to {clock_text(end)}, {who} platform:",
        *(f"  {_need(visit)}" for visit in visits),
    ]
    if any(sidings.shortages(visits)):
        lines.append("The sidings have too little room left to stable every rake that turns.")
    lines.append("No clash here is smaller." if smallest else "A smaller clash here may exist.")
    return PlatformClash(
        station=station.id,
        services=tuple(dict.fromkeys(c.service for visit in visits for c in visit.whole.calls)),
        start=start,
        end=end,
        smallest=smallest,
        text="\n".join(lines),
    )


def _need(visit: Visit) -> str:
    return ", and on the same rake ".join(map(_hold, visit.apart))


def _hold(hold: Hold) -> str:
    who = " turning into ".join(call.service for call in hold.calls)
    span = f"from {clock_text(hold.start)} to {clock_text(hold.end)}"
    if not hold.costs:
        return f"{who} needs one platform {span}, and none is allowed for all of it"
    return f"{who} needs platform {' or '.join(hold.costs)} {span}"
