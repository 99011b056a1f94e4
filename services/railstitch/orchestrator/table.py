"""The table at which trials are run: one message to each area carries the steps of them all."""

from collections import defaultdict
from collections.abc import Sequence
from typing import NamedTuple, TypeVar

from railstitch.engine.kernel import words
from railstitch.orchestrator.run import Run, together
from railstitch.orchestrator.trial import Agreed, Steps, Trial

Value = TypeVar("Value")


class Move(NamedTuple):
    """Trains to route again, in order, between two times."""

    after: int
    until: int
    journeys: list[int]


class Table:
    def __init__(self, run: Run) -> None:
        self._run = run
        self.agreed = Agreed([0] * len(run.links))
        self.suggested: list[Move] = []
        self._notices: defaultdict[int, list[int]] = defaultdict(list)
        """By area: commands that go first in the next message to it."""
        self._to_suggest: dict[int, int] = {}

    def trial(self, slot: int = 0) -> Trial:
        """Slot 0 has room for changes to the whole plan."""
        return Trial(self._run.journeys, self.agreed, slot)

    def keep(self, trial: Trial) -> None:
        """Make a settled trial the agreed plan. All other trials end."""
        for area, cost in trial.costs.items():
            self._notices[area] += words.KEEP, trial.slot
            self.agreed.costs[area] = cost
        self.agreed.views.update(trial.views)

    def call_it_best(self) -> None:
        for area in range(len(self._run.links)):
            self._notices[area].append(words.BEST)
        self._run.found(self.agreed.cost)

    def ask_for_moves(self, area: int, count: int) -> None:
        """They will be in `suggested` after the next exchange."""
        self._to_suggest[area] = count

    async def flush(self) -> None:
        await self._exchange([], everyone=True)

    async def play_one(self, trial: Trial, steps: Steps[Value]) -> Value:
        return (await self.play([(trial, steps)]))[0]

    async def play(self, trials: Sequence[tuple[Trial, Steps[Value]]]) -> list[Value]:
        """Run the trials' steps to their ends, side by side. Gives what each returned."""
        results: dict[int, Value] = {}
        active = list(trials)
        while active:
            waiting = []
            for trial, steps in active:
                try:
                    next(steps)
                    waiting.append((trial, steps))
                except StopIteration as end:
                    results[trial.slot] = end.value
            active = waiting
            await self._exchange([trial for trial, _ in active])
        return [results[trial.slot] for trial, _ in trials]

    async def _exchange(self, trials: Sequence[Trial], *, everyone: bool = False) -> None:
        callers: dict[int, list[Trial]] = {area: [] for area in self._to_suggest}
        if everyone:
            callers.update({area: [] for area in self._notices})
        for trial in trials:
            for area in trial.calls:
                callers.setdefault(area, []).append(trial)
        await together(self._ask(area, calling) for area, calling in callers.items())

    async def _ask(self, area: int, trials: Sequence[Trial]) -> None:
        request = self._notices.pop(area, [])
        suggestions = self._to_suggest.pop(area, 0)
        if suggestions:
            request += words.SUGGEST, suggestions
        for trial in trials:
            trial.write(area, request)
        reply = await self._run.links[area].obey(request)
        at, place_of = 0, self._run.journeys.place_of
        for _ in range(suggestions):
            after, until, count = reply[at : at + 3]
            legs, at = reply[at + 3 : at + 3 + count], at + 3 + count
            journeys = dict.fromkeys(place_of[area, leg][0] for leg in legs)
            self.suggested.append(Move(after, until, list(journeys)))
        for trial in trials:
            at = trial.read(area, reply, at)
