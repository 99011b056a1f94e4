"""A run's progress: one live line on a terminal, a few plain lines in a pipe."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager

from rich.live import Live
from rich.spinner import Spinner

from railstitch.cli.screen import plain, say, screen
from railstitch.model.figures import cost_text, counted
from railstitch.model.outcome import Phase, Progress

_CUTS_IN_WORDS = 5
_LINES_IN_A_PIPE = 4
"""Beside the first of each phase."""
_REFRESHES_A_SECOND = 5

_DOING = {
    Phase.ALONE: "planning alone",
    Phase.MATCHING: "matching",
    Phase.IMPROVING: "improving",
}


@contextmanager
def showing_progress(time_limit: float) -> Iterator[Callable[[Progress], None]]:
    if screen.is_for_json or not screen.is_interactive:
        yield _Teller(time_limit / _LINES_IN_A_PIPE).tell
        return
    teller = _Teller(pause=float("inf"))
    spinner = Spinner("line", "planning")

    def report(progress: Progress) -> None:
        teller.tell(progress)
        spinner.update(text=plain(progress_text(progress)))

    with Live(spinner, console=screen, transient=True, refresh_per_second=_REFRESHES_A_SECOND):
        yield report


def progress_text(progress: Progress) -> str:
    facts = [_DOING[progress.phase]]
    if progress.round or progress.mismatches:
        facts += [
            f"round {progress.round:,}",
            f"{counted(progress.mismatches, 'mismatch', 'mismatches')} left",
            counted(progress.cuts, "cut"),
        ]
    if progress.cost is not None:
        facts.append(f"cost {cost_text(progress.cost)}")
    return f"{progress.seconds:6.2f} s  {', '.join(facts)}"


class _Teller:
    """Prints the lines that stay: each new phase, the first cuts, and one after each pause."""

    def __init__(self, pause: float) -> None:
        self._pause = pause
        self._last: Progress | None = None
        self._cuts: set[str] = set()

    def tell(self, progress: Progress) -> None:
        for cut in map(str, progress.new_cuts):
            if len(self._cuts) < _CUTS_IN_WORDS and cut not in self._cuts:
                self._cuts.add(cut)
                say(f"{progress.seconds:6.2f} s  cut: {cut}", style="dim")
        last = self._last
        if (
            not last
            or last.phase != progress.phase
            or progress.seconds > last.seconds + self._pause
        ):
            self._last = progress
            say(progress_text(progress))
