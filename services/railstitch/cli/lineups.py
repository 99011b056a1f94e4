"""The line-up of each boundary, as a table."""

from collections import defaultdict
from collections.abc import Mapping, Sequence

from rich import box
from rich.table import Table

from railstitch.cli.screen import plain, say, screen
from railstitch.formats.times import local_text
from railstitch.model.figures import counted
from railstitch.model.plan import Crossing

_MOST_ROWS = 150
"""Above this many in all, each table shows only its first rows."""
_FIRST_ROWS = 8
_MOST_TABLES = 12


def show_lineups(
    crossings: Sequence[Crossing], names: Mapping[str, str], time_zone: str | None
) -> None:
    """`names` gives the boundaries' names, in the order to show them."""
    lineups: dict[str, list[Crossing]] = defaultdict(list, {boundary: [] for boundary in names})
    for crossing in sorted(crossings, key=lambda each: each.time):
        lineups[crossing.boundary].append(crossing)
    used = [(boundary, lineup) for boundary, lineup in lineups.items() if lineup]
    abridged = len(crossings) > _MOST_ROWS
    for boundary, lineup in used[: _MOST_TABLES if abridged else None]:
        shown = lineup[: _FIRST_ROWS if abridged else None]
        show_lineup(boundary, names.get(boundary, boundary), shown, time_zone)
        if len(shown) < len(lineup):
            say(f" and {len(lineup) - len(shown):,} more in lineups.csv")
    if abridged and len(used) > _MOST_TABLES:
        say("", f"lineups.csv has {counted(len(used) - _MOST_TABLES, 'more line-up')}.")


def show_lineup(
    boundary: str, name: str, lineup: Sequence[Crossing], time_zone: str | None
) -> None:
    title = name if name == boundary else f"{name} ({boundary})"
    say("", f"Line-up at {title}", style="bold")
    screen.print(_table(lineup, time_zone))


def _table(lineup: Sequence[Crossing], time_zone: str | None) -> Table:
    table = Table(box=box.SIMPLE_HEAD, show_edge=False)
    for heading in ("time", "train", "from", "to", "track"):
        table.add_column(heading, overflow="fold")
    for each in lineup:
        time = local_text(each.time, time_zone)
        table.add_row(*map(plain, (time, each.train, each.from_area, each.to_area, each.track)))
    return table
