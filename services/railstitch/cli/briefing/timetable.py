"""Calls and punctuality on the screen."""

from railstitch.cli.briefing.topics import Only
from railstitch.cli.briefing.wording import clock, minutes, show_table
from railstitch.cli.screen import say
from railstitch.model.briefing import Briefing
from railstitch.model.figures import counted
from railstitch.model.punctuality import Punctuality

_HEADINGS = "train|at|due|arrives|due out|leaves|platform|>min\nlate"
_DATE = len("04-14 ")


def show_calls(briefing: Briefing, only: Only) -> None:
    """Only the planned arrival has its date, so that a row fits the screen."""

    def time(at: int | None) -> str:
        return "" if at is None else clock(briefing, at)[_DATE:]

    rows = (
        (
            *(call.train, call.place, time(call.timetabled_arrival), clock(briefing, call.arrival)),
            *(time(call.timetabled_departure), time(call.departure)),
            call.platform + (f", not {call.published_platform}" if call.changes_platform else ""),
            "" if call.lateness is None else minutes(call.lateness),
        )
        for call in briefing.calls
        if only.has(call.train, call.area)
    )
    show_table("Calls", _HEADINGS, rows)
    if only == Only() and (punctuality := briefing.punctuality):
        say("", f"Punctuality: {in_words(punctuality)}.")


def in_words(punctuality: Punctuality) -> str:
    return (
        f"{punctuality.on_time:,} of {counted(punctuality.trains, 'train')} on time, "
        f"{punctuality.late:,} from 3 to 6 min late, {punctuality.very_late:,} later"
    )
