"""The independent checks, which every timetable passes before it is written."""

from collections.abc import Iterable
from typing import NamedTuple

from railstitch.checks.suburban.platforms import check_platforms, waiting_at_platforms
from railstitch.checks.suburban.rakes import check_rakes
from railstitch.checks.suburban.timetable import check_timetable
from railstitch.checks.verdict import Fault
from railstitch.cli.screen import print_json, say
from railstitch.cli.status import FAILURE, SUCCESS
from railstitch.cli.timetable.loading import load_as_given
from railstitch.cli.timetable.options import Rules, Source
from railstitch.cli.timetable.result import Trouble, tell_notices, tell_troubles
from railstitch.cli.timetable.summary import counts, trouble_records
from railstitch.formats.mistakes import listed
from railstitch.model.figures import counted
from railstitch.model.suburban.rakes import LinkRules
from railstitch.model.suburban.services import Timetable


class Judgement(NamedTuple):
    faults: list[Trouble]
    fleet: int | None
    """None unless every service that has times has a rake."""
    notices: list[str]


def judge(timetable: Timetable, rules: LinkRules) -> Judgement:
    faults = troubles_of(check_timetable(timetable).faults)
    if not any(service.rake and service.timings for service in timetable.services.values()):
        return Judgement(faults, None, [])
    links = check_rakes(timetable, rules)
    faults += troubles_of(links.faults)
    notices = list(waiting_at_platforms(timetable))
    if links.unlinked:
        notices.append(f"No rake is given for {listed(links.unlinked)}.")
    return Judgement(faults, None if links.unlinked else links.fleet, notices)


def troubles_of(faults: Iterable[Fault]) -> list[Trouble]:
    return [Trouble(each.text, each.trains, each.places, each.time) for each in faults]


def link_rules(rules: Rules) -> LinkRules:
    return LinkRules(empty_moves=rules.empty_moves, closed_day=rules.closed_day)


def check_and_tell(source: Source, rules: Rules, json: bool) -> int:
    timetable, read_notices = load_as_given(source)
    faults, fleet, notices = judge(timetable, link_rules(rules))
    if unplaced := tuple(id for id, each in timetable.services.items() if not each.timings):
        faults.append(Trouble(f"No times are given for {listed(unplaced)}.", unplaced))
    notices = [*read_notices, *notices, *_without_platforms(timetable)]
    if json:
        findings = {"passes": not faults, "troubles": trouble_records(faults), "notices": notices}
        print_json({**counts("check", timetable, fleet), **findings})
    else:
        tell_troubles(faults, all=True)
        tell_notices(notices)
        say(_ending(timetable, len(faults), fleet), style="bold")
    return FAILURE if faults else SUCCESS


def _without_platforms(timetable: Timetable) -> list[str]:
    lacking = set(check_platforms(timetable, complete=True)) - set(check_platforms(timetable))
    if stations := sorted({place for fault in lacking for place in fault.places}):
        return [
            f"Some trains have no platform at {listed(stations)}, so nothing shows that there is "
            "room for them. Run `railstitch timetable platforms`."
        ]
    return []


def _ending(timetable: Timetable, faults: int, fleet: int | None) -> str:
    verdict = f"fails the check, with {counted(faults, 'fault')}" if faults else "passes the check"
    rakes = "" if fleet is None else f" and {counted(fleet, 'rake')}"
    return f"The timetable {verdict}. It has {counted(len(timetable.services), 'service')}{rakes}."
