"""The briefing's tables, times and sums on the screen."""

from collections.abc import Iterable, Sequence

from rich import box
from rich.table import Table

from railstitch.cli.screen import plain, say, screen
from railstitch.formats.times import local_text
from railstitch.model.briefing import Briefing
from railstitch.model.units import CENTS, MINUTE

_WIDEST = 10_000


def show_table(title: str, headings: str, rows: Iterable[Sequence[object]]) -> None:
    """Headings have `|` between them, and `>` before those of numbers.

    In a pipe a row stays on one line, however long, so that it can be searched for.
    """
    table = Table(box=box.SIMPLE_HEAD, show_edge=False, collapse_padding=True)
    for heading in headings.split("|"):
        name = heading.removeprefix(">")
        table.add_column(name, justify="left" if name == heading else "right", overflow="fold")
    for row in rows:
        table.add_row(*map(plain, row))
    say("", title, style="bold")
    if not table.row_count:
        say(" none")
        return
    if not screen.is_terminal:
        table.width = screen.measure(table, options=screen.options.update_width(_WIDEST)).maximum
    screen.print(table, crop=False)


def clock(briefing: Briefing, time: int) -> str:
    """As in `04-14 16:05`, with the UTC offset in the hour that the clocks repeat."""
    if briefing.time_zone is None:
        return str(time)
    text = local_text(time, briefing.time_zone)
    return text[len("2026-") : len("2026-04-14 16:05")] + text[len("2026-04-14 16:05:00") :]


def minutes(seconds: int, *, signed: bool = False) -> str:
    return f"{seconds / MINUTE:{'+' if signed and seconds else ''},.1f}"


def money(hundredths: int) -> str:
    return f"{hundredths / CENTS:,.2f}"
