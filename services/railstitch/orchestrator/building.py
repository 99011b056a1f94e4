"""Completing the first matched plan: trains are routed across the areas one by one."""

from collections.abc import Iterable, Mapping, Sequence

from railstitch.engine.chair import ALL_WAYS, Manners
from railstitch.engine.kernel.chair.ledger import NO_WAY
from railstitch.engine.kernel.ticks import TICKS
from railstitch.engine.knots import TOLERANCES, Answer, Order, untie
from railstitch.model.answers import Lag
from railstitch.model.outcome import Cut
from railstitch.orchestrator.run import Run, together
from railstitch.orchestrator.table import Table

_MOST_ROUNDS = 1000
_MOST_ROUNDS_AFTER_PUSHING = 40
_A_FEW_WAYS = 8
_MANNERS = tuple(
    Manners(ways=ALL_WAYS if attempt else _A_FEW_WAYS, tolerance=seconds * TICKS)
    for attempt, seconds in enumerate(TOLERANCES)
)
_IN_A_HURRY = (Manners(ways=_A_FEW_WAYS, tolerance=0), *_MANNERS)
"""Pushing makes a better plan, but its ripples take several times the messages."""
_SHARE_OF_TIME = 0.25
"""Trains push each other only while the first plan looks like coming within this share."""


class Builder:
    def __init__(self, run: Run, table: Table) -> None:
        self._run, self._table, self._journeys = run, table, run.journeys.all
        self._at_stage: dict[int, int] = {}
        by_priority = sorted(
            (number for number, journey in enumerate(self._journeys) if not journey.is_standing),
            key=lambda n: (self._journeys[n].priority, self._journeys[n].stages[0].outline.entry),
        )
        self._order = self._as_formed(by_priority)
        self.stuck: dict[int, tuple[Cut, tuple[int, ...]]] = {}
        """For each train that is not yet through: why, and the trains in its way."""

    async def complete(self, sides: Mapping[int, Lag], withdrawn: Iterable[int]) -> bool:
        """Go on from the desks' own plans, which match but for the withdrawn trains."""
        left = set(withdrawn)
        all_sides = self._run.journeys.sides
        self._table.chair.agree_on(
            {
                side: (lag.track, lag.time)
                for side, lag in sides.items()
                if all_sides[side].journey not in left
            }
        )
        is_settled = await self._close_up()
        return is_settled and await self._fit_in([each for each in self._order if each in left])

    async def start_afresh(self) -> bool:
        """Forget all but the standing trains. Let those out, and then fit in the others."""
        run = self._run
        await self._table.flush()
        self._table.chair.agree_on({})
        self._at_stage.clear()
        self.stuck.clear()
        run.mismatches_left = run.journeys.crossing_count
        if not all(await together(link.set_out() for link in run.links)):
            return False
        return await self._close_up() and await self._let_out() and await self._fit_in(self._order)

    async def _close_up(self) -> bool:
        """Hear every area's cost, and bring each crossing forward as far as both sides allow."""
        self._table.chair.close_up(_MOST_ROUNDS)
        return await self._table.see_through()

    async def _let_out(self) -> bool:
        standing = [number for number, journey in enumerate(self._journeys) if journey.is_standing]
        orders = untie(self._run.random.sample(standing, len(standing)), self._run.random)
        try:
            order = next(orders)
            while not self._run.clock.is_up:
                obeyed = await self._advance(order, _MANNERS[:2])
                _, in_the_way = self.stuck.get(order.train, (None, ()))
                order = orders.send(Answer(obeyed, in_the_way))
        except StopIteration as end:
            return not end.value
        return False

    async def _fit_in(self, trains: Iterable[int]) -> bool:
        clock, in_order = self._run.clock, list(trains)
        started = clock.elapsed
        for done, train in enumerate(in_order):
            to_go = (clock.elapsed - started) / (done + 1) * (len(in_order) - done)
            is_late = clock.elapsed + to_go > _SHARE_OF_TIME * clock.limit
            if not await self._advance(Order(train), _IN_A_HURRY if is_late else _MANNERS):
                self._order = self._as_formed([train, *self._order])
                return False
        return True

    def _as_formed(self, trains: Sequence[int]) -> list[int]:
        """Each train once, just after all that come before it in a formation."""
        unseen, order, waiting = set(trains), [], list(trains[::-1])
        placed: set[int] = set()
        while waiting:
            train = waiting.pop()
            if train in unseen:
                unseen.remove(train)
                waiting += train, *sorted(self._run.journeys.formed_after[train] & unseen)
            elif train not in placed:
                placed.add(train)
                order.append(train)
        return order

    async def _advance(self, order: Order, attempts: Iterable[Manners]) -> bool:
        self._run.end_round()
        for manners in attempts:
            if self._run.clock.is_up:
                break
            chair, first = self._table.chair, self._at_stage.get(order.train, 0)
            rounds = _MOST_ROUNDS_AFTER_PUSHING if manners.tolerance else _MOST_ROUNDS
            chair.route(order.train, first, manners._replace(refuges=order.refuges), rounds)
            is_kept, stage = await self._table.see_through(), chair.stage_reached(order.train)
            if is_kept:
                self._at_stage[order.train] = stage
                self._run.mismatches_left -= stage - first
                if not order.refuges:
                    self.stuck.pop(order.train, None)
                return True
            is_thorough = manners.ways == ALL_WAYS and not manners.tolerance
            if is_thorough and not order.refuges and chair.phase == NO_WAY:
                await self._hear_why(order.train, stage)
        return False

    async def _hear_why(self, train: int, stage: int) -> None:
        area, leg, _ = self._journeys[train].stages[stage]
        blockage = await self._run.links[area].blockage(leg)
        in_the_way = (self._run.journeys.place_of[area, other][0] for other in blockage.in_the_way)
        self.stuck[train] = blockage.cut, tuple(in_the_way)
        self._run.hear_cut(blockage.cut)
