"""Reading the briefing of a finished run."""

from collections.abc import Iterable
from dataclasses import replace
from pathlib import Path

from railstitch.cli.briefing import holds, records, timetable, topics
from railstitch.cli.briefing.commands import Topic
from railstitch.cli.briefing.stored import read_briefing
from railstitch.cli.briefing.summary import show_summary
from railstitch.cli.screen import complain, print_json
from railstitch.cli.status import FAILURE, SUCCESS, bad_input
from railstitch.formats.mistakes import quoted, suggestion
from railstitch.model.briefing import Briefing, call_time

_WHOLE = {
    Topic.SUMMARY: show_summary,
    Topic.DWELL: topics.show_dwell,
    Topic.LOG: topics.show_log,
}
_NARROWED = {
    Topic.LINEUPS: topics.show_lineups,
    Topic.DEVIATIONS: topics.show_deviations,
    Topic.CREWS: topics.show_crews,
    Topic.DELAY: topics.show_delay,
    Topic.HOLDS: holds.show_holds,
    Topic.CALLS: timetable.show_calls,
}


def show_topic(
    out: Path, topic: Topic, train: str | None, area: str | None, notice: int, json: bool
) -> int:
    briefing = _with_notice(read_briefing(out), notice)
    if topic in _WHOLE and (train, area) != (None, None):
        cause = f"{topic} is for the whole run. Choose a topic from {', '.join(_NARROWED)}."
        raise bad_input("--area" if train is None else "--train", cause)
    if topic is not Topic.LOG and not _has_plan(briefing):
        return FAILURE
    _require(out, "train", train, (each.train for each in briefing.delay_by_train))
    _require(out, "area", area, (each.area for each in briefing.delay_by_area))
    if json:
        print_json(records.topic_document(briefing, topic, topics.Only(train, area)))
    elif topic in _WHOLE:
        _WHOLE[topic](briefing)
    else:
        _NARROWED[topic](briefing, topics.Only(train, area))
    return SUCCESS


def explain_train(out: Path, train: str, json: bool) -> int:
    briefing = read_briefing(out)
    if not _has_plan(briefing):
        return FAILURE
    _require(out, "train", train, (each.train for each in briefing.delay_by_train))
    if json:
        print_json(records.why_document(briefing, train))
    else:
        holds.show_why(briefing, train)
    return SUCCESS


def _with_notice(briefing: Briefing, notice: int) -> Briefing:
    calls = (
        replace(each, call=call_time(each.on_duty, briefing.start, notice))
        for each in briefing.crew_calls
    )
    return replace(briefing, crew_calls=tuple(calls))


def _has_plan(briefing: Briefing) -> bool:
    if not briefing.delay_by_area:
        complain("That run ended without a plan, so its briefing has only the topic log.")
    return bool(briefing.delay_by_area)


def _require(out: Path, kind: str, name: str | None, known: Iterable[str]) -> None:
    names = list(known)
    if name is not None and name not in names:
        raise bad_input(out, f"the plan has no {kind} {quoted(name)}.{suggestion(name, names)}")
