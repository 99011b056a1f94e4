"""What one step gives, and how it is told to people and to programs."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from railstitch.cli.live.wording import show_table
from railstitch.cli.screen import say
from railstitch.formats.mistakes import listed
from railstitch.formats.sheets import Value
from railstitch.model.outcome import Status
from railstitch.model.suburban.rakes import LinkRules, Rake
from railstitch.model.suburban.services import Timetable

_MOST_SHOWN = 20


class Sheet(NamedTuple):
    """A table for the screen, a CSV file or JSON."""

    headings: Sequence[str]
    rows: Sequence[Sequence[Value]]

    def records(self) -> list[dict[str, Value]]:
        return [dict(zip(self.headings, row, strict=True)) for row in self.rows]

    def show(self) -> None:
        show_table(self.headings, (["" if c is None else c for c in row] for row in self.rows))


class Trouble(NamedTuple):
    """A clash or a broken rule."""

    text: str
    services: tuple[str, ...] = ()
    places: tuple[str, ...] = ()
    time: int | None = None


@dataclass(frozen=True, kw_only=True)
class Result:
    status: Status
    timetable: Timetable | None
    """None if there is nothing to keep."""
    headline: str
    troubles: Sequence[Trouble] = ()
    notices: Sequence[str] = ()
    facts: Mapping[str, object] = field(default_factory=dict)
    """For the summary, besides those that every step has."""
    sheet: Sheet | None = None
    """To print."""
    rules: LinkRules | None = None
    """For the rake links, if the step made them."""
    rakes: Sequence[Rake] = ()
    """If the step knows more of them than the timetable holds."""
    fleet: int | None = None
    """As the check counts it."""
    adds_no_fault: bool = False
    """The check has shown that any fault came with the input, so the timetable is kept anyway."""
    has_faults: bool = False
    """It is kept to be mended further, and is not to be published."""

    @property
    def is_done(self) -> bool:
        return self.status in (Status.OPTIMAL, Status.FEASIBLE) and not self.troubles


def without_times(timetable: Timetable) -> list[str]:
    """A notice, for a step that places no service."""
    unplaced = [id for id, service in timetable.services.items() if not service.timings]
    return [f"These have no times, and are left out: {listed(unplaced)}."] if unplaced else []


def tell_troubles(troubles: Sequence[Trouble], *, all: bool = False) -> None:
    shown = troubles if all else troubles[:_MOST_SHOWN]
    say(*(line for each in shown for line in each.text.splitlines()))
    if more := len(troubles) - len(shown):
        say(f"There are {more:,} more, which --json lists.")


def tell_notices(notices: Sequence[str]) -> None:
    say(*(f"Note: {each}" for each in notices))
