"""The chair of a negotiation: the agreed plan's crossings, and the moves that are under way."""

from collections.abc import Mapping, Sequence
from itertools import accumulate
from typing import Any, NamedTuple

import numpy as np

from railstitch.engine.kernel import words
from railstitch.engine.kernel.chair import ledger, rounds
from railstitch.engine.kernel.records import columns, fill, indices, layout, rows
from railstitch.engine.kernel.tables import Word
from railstitch.engine.kernel.ticks import FOREVER, NONE
from railstitch.engine.tuning import Tuning

TRIALS = 128
"""The most moves that can be under way."""

ALL_WAYS = 2000

_WORD = np.dtype("<i8")
_SPARE_WORDS_A_MOVE = 64


class Manners(NamedTuple):
    """How a train is to be routed into a plan that is being built. Times are in ticks."""

    ways: int
    """The most ways out that an area is to offer the next."""
    tolerance: int
    refuges: int = 0
    """As in `engine.knots`."""


class DamagedReplyError(RuntimeError):
    """An area's reply does not fit the request."""


class Chair:
    """`journeys` has each train's areas and legs in order, and crossings are numbered along them.

    A round is `requests`, and then `hear` with the replies in the same order.
    """

    def __init__(
        self, areas: int, journeys: Sequence[Sequence[tuple[int, int]]], tuning: Tuning, seed: int
    ) -> None:
        self._first_stages = [0, *accumulate(map(len, journeys))]
        self._ledger = _lay_out(areas, journeys, tuning)
        self._areas, self._moves = columns(self._ledger.areas), columns(self._ledger.moves)
        self._request_starts = self._areas["request_start"].tolist()
        self._words = columns(self._ledger.requests)["value"]
        self._called: list[int] = []
        self.status: Any = columns(self._ledger.status)[0]
        self.settings: Any = columns(self._ledger.settings)[0]
        self.status["chance"] = seed
        self.agree_on({})

    def agree_on(self, sides: Mapping[int, tuple[int, int]]) -> None:
        """Forget the agreed plan but for these sides, each with its track and time."""
        agreed = columns(self._ledger.agreed)
        fill(agreed, track=NONE, time=-FOREVER, own=-FOREVER, floor=-FOREVER)
        for side, (track, time) in sides.items():
            fill(agreed[side : side + 1], track=track, time=time, own=time, floor=time)
        self._areas["cost"] = self.status["cost"] = 0

    def close_up(self, most_rounds: int) -> None:
        """Begin to hear every area's cost, and to bring each crossing as far forward as it goes."""
        self._begin(0, most_rounds)

    def route(self, journey: int, stage: int, manners: Manners, most_rounds: int) -> None:
        """Begin to route a train on from where its path ends, in this stage."""
        first, end = self._first_stages[journey : journey + 2]
        fill(columns(self._ledger.picks)[:1], first=first + stage, last=end - 1)
        own = columns(self._ledger.manners)[:1]
        fill(own, **manners._asdict(), margin=FOREVER, push_weight=words.THOUSANDTHS)
        self._begin(1, most_rounds)

    def _begin(self, trains: int, most_rounds: int) -> None:
        move = self._moves[:1]
        fill(move, pick_count=trains, rounds_left=most_rounds, allowance=np.inf)
        fill(move, found_count=0, shift_count=0)
        rounds.begin_building(self._ledger)

    def hurry(self) -> None:
        """What `close_up` or `route` began has one more round in which to settle."""
        self._moves["rounds_left"][0] = 1

    @property
    def phase(self) -> int:
        """Of what `close_up` or `route` began, as in `ledger`."""
        return int(self._moves["phase"][0])

    def stage_reached(self, journey: int) -> int:
        return int(self._moves["stage"][0]) - self._first_stages[journey]

    def begin_improving(self) -> None:
        """The agreed plan is whole, and the best so far."""
        rounds.begin_improving(self._ledger)

    def delays(self) -> Any:
        """For each journey, as of the last round in which the status wanted them."""
        by_stage = np.maximum(0.0, columns(self._ledger.stages)["delay"])
        return np.add.reduceat(by_stage, self._first_stages[:-1])

    def requests(self) -> dict[int, bytes]:
        """By area."""
        rounds.write_requests(self._ledger)
        self._called = self._areas["is_called"].nonzero()[0].tolist()
        return self._written(self._called)

    def notices(self) -> dict[int, bytes]:
        """By area: what has waited for its next request. These have no replies."""
        waiting = self._areas["request_end"] > self._areas["request_start"]
        notices = self._written(waiting.nonzero()[0].tolist())
        self._areas["request_end"] = self._areas["request_start"]
        return notices

    def _written(self, areas: Sequence[int]) -> dict[int, bytes]:
        starts, ends = self._request_starts, self._areas["request_end"].tolist()
        return {
            area: self._words[starts[area] : ends[area]].astype(_WORD, copy=False).tobytes()
            for area in areas
        }

    def hear(self, replies: Sequence[bytes]) -> None:
        starts, ends, at = self._areas["reply_at"], self._areas["reply_end"], 0
        for area, reply in zip(self._called, replies, strict=True):
            starts[area] = at
            at += len(reply) // _WORD.itemsize
            ends[area] = at
        joined = np.frombuffer(b"".join(replies), _WORD, at).astype(np.int64)
        rounds.read_replies(self._ledger, joined)
        if self.status["is_damaged"]:
            raise DamagedReplyError("an area's reply is not in this release's words")


def _lay_out(
    area_count: int, journeys: Sequence[Sequence[tuple[int, int]]], tuning: Tuning
) -> ledger.Ledger:
    stages, sides = _stages(journeys)
    crossings, most_stages = len(sides) // 2, max(map(len, journeys), default=1)
    moves, picks = TRIALS + 1, words.MOST_LEGS_A_MOVE

    legs = np.bincount(stages["area"], minlength=area_count)
    floors, scene = 2 * legs * words.SIZES[words.FLOOR], picks * most_stages * words.WAY_SIZE
    a_move = floors + scene + tuning.ways * words.WAY_SIZE + _SPARE_WORDS_A_MOVE
    room = ALL_WAYS * words.WAY_SIZE + moves * a_move
    areas, starts = rows(ledger.Area, area_count), np.cumsum(room) - room
    fill(areas, legs=legs, first_leg=np.cumsum(legs) - legs)
    fill(areas, request_start=starts, request_end=starts)

    ways = np.array([ALL_WAYS] + [tuning.ways] * TRIALS) * most_stages * words.WAY_SIZE
    status, settings = rows(ledger.Status, 1), rows(ledger.Settings, 1)
    move_rows = rows(ledger.Move, moves)
    fill(move_rows, ways_start=np.cumsum(ways) - ways)
    fill(status, crossings=crossings, most_stages=most_stages)
    fill(settings, **{name: getattr(tuning, name) for name in ledger.Settings.__annotations__})
    return ledger.Ledger(
        status=status,
        settings=settings,
        areas=areas,
        stages=stages,
        stage_of_leg=np.lexsort((stages["leg"], stages["area"])).astype(np.int32),
        sides=sides,
        agreed=rows(ledger.View, len(sides)),
        requests=rows(Word, int(room.sum())),
        suggestions=rows(ledger.Suggestion, area_count * ledger.MOVES_IN_STOCK),
        suggested=indices(area_count * ledger.MOVES_IN_STOCK * picks),
        ways=rows(Word, int(ways.sum())),
        moves=move_rows,
        manners=rows(ledger.Manners, moves),
        picks=rows(ledger.Stretch, moves * picks),
        offers=indices(moves * most_stages),
        found=rows(ledger.Found, moves * picks * most_stages),
        shifts=rows(ledger.Shift, moves * crossings),
        views=rows(ledger.View, moves * len(sides)),
        touched=indices(moves * crossings),
        parts=rows(ledger.Part, moves * area_count),
        begun=indices(moves * area_count),
        called=indices(moves * area_count),
    )


def _stages(journeys: Sequence[Sequence[tuple[int, int]]]) -> tuple[Any, Any]:
    stages: list[tuple[int, ...]] = []
    sides: list[tuple[int, int]] = []
    for journey in journeys:
        first, last = len(stages), len(stages) + len(journey) - 1
        for area, leg in journey:
            entry = exit = NONE
            if len(stages) > first:
                entry = len(sides)
                sides.append((area, 2 * leg))
            if len(stages) < last:
                exit = len(sides)
                sides.append((area, 2 * leg + 1))
            stages.append((area, leg, first, entry, exit, 0))
    return np.array(stages, layout(ledger.Stage)), np.array(sides, layout(ledger.Side))
