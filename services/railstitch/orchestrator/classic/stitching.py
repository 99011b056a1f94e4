"""Algorithm 2: the trains are stitched one by one, and each one's times then stand."""

from collections import deque
from collections.abc import Iterable, Iterator

from railstitch.model.units import HOUR, MINUTE
from railstitch.orchestrator.classic.lineups import LineUps
from railstitch.orchestrator.classic.seam import Policy, Seam

_LONGEST_WAIT = 3 * HOUR
_WAIT_A_TRY = 10 * MINUTE
_TERMINAL_ODDS = 0.75
_MOST_ATTEMPTS = 100


class Stitching:
    """Each try starts from the pre-processed line-ups, and puts first whoever did not fit."""

    def __init__(self, lineups: LineUps) -> None:
        self._lineups, self._run, self._journeys = lineups, lineups.run, lineups.journeys
        self._preprocessed = list(lineups.spots)
        self._order = sorted(range(len(self._journeys.all)), key=self._precedence)
        self._policy = Policy()
        self.tries = 0

    def _precedence(self, number: int) -> tuple[bool, bool, int, int]:
        """Priority and then exit time, but trains on the line cannot wait to set out."""
        journey = self._journeys.all[number]
        first = journey.stages[0]
        in_terminal = journey.is_standing and first.area in self._lineups.terminals
        stage = next((s for s in journey.stages if s.area in self._lineups.terminals), first)
        leaves = self._lineups.soonest_exit(stage)
        return not in_terminal, not journey.is_standing, journey.priority, leaves

    async def attempt(self) -> bool:
        """True if every train is stitched."""
        lineups, run = self._lineups, self._run
        self.tries += 1
        await self._unstitch(list(lineups.agreed))
        waiting, failures, turn = deque(self._order), 0, 0
        while waiting:
            number = waiting.popleft()
            seam = Seam(lineups, number, self._policy)
            is_stitched = await seam.stitch()
            await self._unstitch(seam.moved)
            if is_stitched:
                lineups.agreed[number], turn, failures = turn, turn + 1, 0
            else:
                await self._unstitch([number])
                run.obstacles = [seam.cut] if seam.cut else run.obstacles
                # It may only be waiting for another train on the line to get out of its way.
                on_line = sum(self._journeys.all[each].is_standing for each in waiting)
                failures += 1
                if failures > on_line or run.clock.is_up:
                    self._change_course(number)
                    return False
                waiting.insert(on_line, number)
            waiting.extendleft(sorted(seam.moved, key=self._order.index, reverse=True))
            run.mismatches_left = sum(len(self._journeys.all[each].stages) - 1 for each in waiting)
            run.end_round()
        return True

    def _change_course(self, stuck: int) -> None:
        random, journeys = self._run.random, self._journeys.all
        standing = [each for each in self._order if journeys[each].is_standing and each != stuck]
        others = [each for each in self._order if not journeys[each].is_standing and each != stuck]
        if self.tries > len(standing):
            random.shuffle(standing)
        self._order = [stuck, *standing, *others]
        self._policy = Policy(
            attempts=min(_MOST_ATTEMPTS, 2 * self._policy.attempts),
            lingering=random.randrange(_LONGEST_WAIT) if self.tries % 2 else None,
            allowances=dict(self._allowances([stuck, *standing])) if self.tries > 1 else {},
        )

    def _allowances(self, numbers: Iterable[int]) -> Iterator[tuple[int, int]]:
        """Trains that face each other may each have to wait, or the first leaves the other no
        time. The terminals are the likelier places for it."""
        random, longest = self._run.random, min(_LONGEST_WAIT, self.tries * _WAIT_A_TRY)
        for journey in (self._journeys.all[number] for number in numbers):
            for crossing, stage in enumerate(journey.stages[:-1], journey.first_crossing):
                in_terminal = stage.area in self._lineups.terminals
                if random.random() < (_TERMINAL_ODDS if in_terminal else 1 - _TERMINAL_ODDS):
                    yield crossing, random.randrange(longest)

    async def _unstitch(self, numbers: Iterable[int]) -> None:
        lineups = self._lineups
        for number in numbers:
            lineups.agreed.pop(number, None)
            journey = self._journeys.all[number]
            first, end = journey.first_crossing, journey.first_crossing + len(journey.stages) - 1
            lineups.spots[first:end] = self._preprocessed[first:end]
            for stage in journey.stages:
                if stage.area in lineups.terminals:
                    await lineups.links[stage.area].withdraw([stage.leg])
