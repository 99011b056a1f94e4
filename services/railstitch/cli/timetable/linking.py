"""`railstitch timetable rakes`."""

from collections.abc import Iterable
from dataclasses import replace

from railstitch.checks.suburban.platforms import check_platforms
from railstitch.checks.verdict import Fault
from railstitch.checks.wording import duration
from railstitch.cli.timetable import platforming
from railstitch.cli.timetable.checking import link_rules
from railstitch.cli.timetable.loading import require_times
from railstitch.cli.timetable.options import Rules
from railstitch.cli.timetable.result import Result, Trouble
from railstitch.cli.timetable.sheets import rake_sheet
from railstitch.formats.mistakes import listed
from railstitch.model.figures import counted
from railstitch.model.outcome import Status
from railstitch.model.suburban.rakes import Linking
from railstitch.model.suburban.services import Timetable
from railstitch.timetable.platforms.allocation import allocate_platforms
from railstitch.timetable.rakes.linking import link_rakes

_NO_TURNAROUND = "No station has a turnaround, so rakes turn in no time. Give --turnaround."


def linked(timetable: Timetable, rules: Rules, time_limit: float) -> Result:
    require_times(timetable)
    found = link_rakes(timetable, link_rules(rules), time_limit)
    if found.fleet is None:
        verdict = "There are no" if found.status is Status.INFEASIBLE else "Found no"
        reasons = list(map(Trouble, found.reasons))
        headline = f"{verdict} rake links that keep the rules."
        return Result(status=found.status, timetable=None, headline=headline, troubles=reasons)
    unplaced = Trouble(f"With no times, {listed(found.unplaced)} got no rake.", found.unplaced)
    has_turnaround = any(each.turnaround for each in timetable.network.stations.values())
    result = Result(
        status=found.status,
        timetable=found.timetable,
        headline=_headline(found),
        troubles=[unplaced] if found.unplaced else [],
        notices=[] if has_turnaround else [_NO_TURNAROUND],
        facts=_facts(found, rules),
        sheet=rake_sheet(found.timetable, found.rakes),
        rules=link_rules(rules),
        rakes=found.rakes,
    )
    return _with_platforms_to_suit(result, found.timetable, time_limit)


def _facts(found: Linking, rules: Rules) -> dict[str, object]:
    return {
        "lower_bound": found.lower_bound,
        "rakes_by_type": dict(found.fleet_by_type),
        "empty_moves": sum(len(rake.empty_moves) for rake in found.rakes),
        "empty_seconds": found.empty_running,
        "closed_day": rules.closed_day,
    }


def _headline(found: Linking) -> str:
    services = counted(sum(len(rake.services) for rake in found.rakes), "service")
    bound = f"at least {found.lower_bound} are needed"
    proof = "the fewest possible" if found.fleet == found.lower_bound else f"and {bound}"
    empty = duration(found.empty_running) + " of" if found.empty_running else "no"
    return (
        f"{counted(found.fleet or 0, 'rake')} for {services}, {proof}, with {empty} empty running."
    )


def _with_platforms_to_suit(result: Result, timetable: Timetable, time_limit: float) -> Result:
    """A rake that turns quickly keeps its platform, so new links can call for new platforms.

    Gaps that came with the input are filled if they can be, but are not the links' fault.
    """
    broken = _places(check_platforms(timetable))
    timings = (timing for service in timetable.services.values() for timing in service.timings)
    begun = {timing.station for timing in timings if timing.platform}
    stations = sorted(_places(check_platforms(timetable, complete=True, stations=begun)) | broken)
    if not stations:
        return result
    found = allocate_platforms(timetable, stations, time_limit=time_limit)
    changed = [station for station in stations if station not in platforming.failures(found)]
    failed = sorted(broken.difference(changed))
    troubles = [each for each in platforming.troubles_of(found) if broken.issuperset(each.places)]
    notices = [f"Platforms are allocated anew at {listed(changed)}."] if changed else []
    but = f" With these links, no platforms were found at {listed(failed)}." if failed else ""
    return replace(
        result,
        timetable=platforming.without_failures(found),
        headline=result.headline + but,
        troubles=[*result.troubles, *troubles],
        notices=[*result.notices, *notices],
    )


def _places(faults: Iterable[Fault]) -> set[str]:
    return {place for fault in faults for place in fault.places}
