"""An orchestrator in one term as leader."""

import asyncio
from typing import NamedTuple

from grpc import StatusCode
from nats.aio.client import Client

from railstitch.orchestrator.chief.board import Board, last_plan
from railstitch.orchestrator.chief.errands import Errands
from railstitch.orchestrator.chief.orders import Orders
from railstitch.orchestrator.chief.planning import Planning
from railstitch.orchestrator.chief.roll import Roll
from railstitch.orchestrator.chief.runs import Runs
from railstitch.orchestrator.chief.trials import Trials
from railstitch.runtime.live.refusals import RefusedError, unavailable
from railstitch.runtime.live.tending import tend
from railstitch.runtime.live.waiting import alongside
from railstitch.runtime.live.writes import Write, write_to_wire
from railstitch.runtime.requester import Send
from railstitch.runtime.store import Term
from railstitch.v1.change_pb2 import Receipt
from railstitch.v1.chief_pb2 import ReplanResponse
from railstitch.v1.chief_status_pb2 import ACTIVITY_REFINING
from railstitch.v1.roll_call_pb2 import DeskAnswer, DeskQuestion

_CLOCK_SECONDS = 3


class Lines(NamedTuple):
    """The ways to the areas."""

    connection: Client
    to_desks: Send
    to_planners: Send


class Leader:
    def __init__(self, board: Board, term: Term, lines: Lines, orders: Orders) -> None:
        self.board, self.term, self.orders = board, term.number, orders
        self.roll = Roll(board, term.number, lines.connection, lines.to_desks)
        self.runs = Runs(board, term.number, self.roll, orders, lines.to_planners)
        self.planning = Planning(board, self.roll, orders, self.runs, term.plans)
        self.errands = Errands()

    @classmethod
    async def take_over(cls, board: Board, term: Term, lines: Lines) -> "Leader":
        board.post(await last_plan(term.plans))
        orders = Orders(board)
        await orders.load(term.orders)
        return cls(board, term, lines, orders)

    async def lead(self, trials: Trials) -> None:
        """Until cancelled, or until a StoreError says that the term is over."""
        try:
            async with alongside(
                self.planning.run(lambda: trials.is_any_considered(self.board.clock.now)),
                tend(self.orders.ledger),
                *map(self.roll.call, self.roll.areas),
            ):
                await asyncio.Future()
        finally:
            await self.errands.end()

    async def learn_time(self) -> None:
        """A reports clock starts where the areas do, which only they know."""
        if not await self.board.bell.until(lambda: self.board.clock.now, _CLOCK_SECONDS):
            raise unavailable("no area has answered yet. Start the areas' services with --live.")

    async def submit(self, area: str, write: Write) -> Receipt:
        if area:
            presence = self.roll.areas[area]
            if area in self.roll.silent and presence.revision is None:
                raise unavailable(f"{presence.reason} Then send the same request again.")
            return (await self.ask(area, DeskQuestion(submit=write_to_wire(write)))).receipt
        await self.learn_time()
        return await self.orders.submit(write)

    async def ask(self, area: str, question: DeskQuestion) -> DeskAnswer:
        answer = await self.roll.ask(area, question)
        if answer.HasField("refusal"):
            raise RefusedError(StatusCode[answer.refusal.code], answer.refusal.reason)
        return answer

    async def replan(self, refine_seconds: float) -> ReplanResponse:
        before = await self.planning.outcome(self.planning.ask())
        was_cancelled = False
        if refine_seconds:
            was_cancelled = await self.planning.refining.ask_for(refine_seconds)
            async with self.runs.guest_turn():
                pass  # By now the search has published what it found.
        after = self.board.plan or before
        return ReplanResponse(
            revision=after.revision,
            cost=after.cost,
            cost_before=before.cost,
            was_cancelled=was_cancelled,
        )

    async def cancel(self, trial: str) -> int:
        searches = 0
        if not trial:
            is_refining = self.runs.activity == ACTIVITY_REFINING
            searches = max(self.planning.refining.cancel(), is_refining)
        return searches + await self.errands.cancel_trials(trial)
