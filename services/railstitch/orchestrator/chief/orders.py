"""The chiefs' log: their changes to the corridor, and the trials that they set out to publish."""

from collections.abc import Sequence

from railstitch.area.live.orders import orders_in_force
from railstitch.model.changes import Change, CorridorChange, Event
from railstitch.orchestrator.chief.board import Board
from railstitch.orchestrator.live.orders import resolve_order
from railstitch.runtime.live.ledger import Ledger
from railstitch.runtime.live.writes import Write, check_fresh, corridor_change
from railstitch.runtime.store import Log
from railstitch.v1.change_pb2 import Receipt
from railstitch.v1.stored_pb2 import StoredPublication, StoredSnapshot

_PUBLICATIONS_KEPT = 32


class Orders:
    def __init__(self, board: Board) -> None:
        self.ledger = Ledger("", self, board.clock, board.bell)
        self.publications: list[StoredPublication] = []
        self._board = board
        self._events: Sequence[Event] = ()

    async def load(self, stored: Log) -> None:
        self.publications = list((await self.ledger.load(stored)).publications)

    def apply(self, event: Event) -> None:
        self._events = (*self._events, event)
        if event.sequence > self._board.planned(""):
            self._board.latency.heard("", event.sequence - 1, event.sequence)

    def in_force(self) -> Sequence[Event]:
        self._events = orders_in_force(self._events, self._board.plan)
        return self._events

    def extras(self) -> StoredSnapshot:
        return StoredSnapshot(publications=self.publications)

    async def submit(self, write: Write) -> Receipt:
        corridor_change(write.change, "area")
        return await self.ledger.submit(write, self._resolve)

    async def record(self, publication: StoredPublication) -> None:
        """Once this returns, a later leader knows of it too."""
        before = self.publications
        self.publications = [*before, publication][-_PUBLICATIONS_KEPT:]
        try:
            await self.ledger.save()
        except BaseException:
            self.publications = before
            raise

    def with_tried(self, changes: Sequence[CorridorChange]) -> Sequence[Event]:
        """Those in force as they would be after the changes."""
        board, events = self._board, self.in_force()
        now = board.clock.now
        for sequence, change in enumerate(changes, self.ledger.heard + 1):
            tried = Event(
                sequence=sequence,
                request_id=f"\t{sequence}",  # No caller can have used it.
                who="",
                at=now,
                change=change,
                effect=resolve_order(change, board.chart, board.plan, events, now),
            )
            events = orders_in_force((*events, tried), board.plan)
        return events

    async def _resolve(self, write: Write, now: int) -> Change:
        board, change = self._board, corridor_change(write.change, "area")
        check_fresh(
            change, write.revision, board.revision, board.plan.changed if board.plan else {}
        )
        return resolve_order(change, board.chart, board.plan, self.in_force(), now)
