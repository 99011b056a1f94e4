"""A hold in words, the same in a terminal and on a page."""

from railstitch.checks.wording import duration
from railstitch.model.holds import Hold


def hold_text(hold: Hold) -> str:
    where = f"{hold.place} in {hold.area}" + (f" ({hold.track})" if hold.track else "")
    return f"train {hold.train} waits {duration(hold.seconds)} at {where} {hold.why}"
