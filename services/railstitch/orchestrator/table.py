"""The table at which the plan is changed: the chair's requests go out, and replies come back."""

from collections.abc import Mapping

from railstitch.engine.chair import Chair
from railstitch.engine.kernel.chair.ledger import KEPT
from railstitch.engine.tuning import ACROSS_AREAS
from railstitch.orchestrator.run import Run, together


class Table:
    def __init__(self, run: Run) -> None:
        self._run = run
        journeys = [[stage[:2] for stage in journey.stages] for journey in run.journeys.all]
        self.chair = Chair(len(run.links), journeys, ACROSS_AREAS, run.random.getrandbits(62))

    def call_it_best(self, to_beat: int = 0) -> None:
        """The first plan is whole. Another is better only if it gains more than `to_beat`."""
        self.chair.begin_improving()
        self.chair.status["best_cost"] -= to_beat
        self._run.found(int(self.chair.status["best_cost"]))

    async def exchange(self) -> float:
        """One round. Gives the seconds for which the busiest area worked."""
        answers = await self._send(self.chair.requests())
        self.chair.hear([words for words, _ in answers])
        return max((busy for _, busy in answers), default=0.0)

    async def see_through(self) -> bool:
        """Exchange until what the chair began has ended. True if it was kept."""
        while self.chair.phase > 0:
            if self._run.clock.is_up:
                self.chair.hurry()
            await self.exchange()
        return self.chair.phase == KEPT

    async def flush(self) -> None:
        """Bring every area up to date."""
        await self._send(self.chair.notices())

    async def _send(self, requests: Mapping[int, bytes]) -> list[tuple[bytes, float]]:
        links = self._run.links
        return await together([links[area].obey(request) for area, request in requests.items()])
