"""Who and what keeps a train from being routed on a board."""

from collections.abc import Iterable

import numpy as np

from railstitch.engine.board import Board
from railstitch.engine.kernel.records import columns
from railstitch.engine.kernel.ticks import NONE


def in_the_way(board: Board, train: int) -> tuple[list[int], list[int]]:
    """After a routing that failed: the held trains and the resources where it ended."""
    t, furthest = board.tables, board.status["furthest"]
    if furthest == NONE:
        row = columns(t.trains)[train]
        ahead = columns(t.successors)[row["first_entry"] : row["end_entry"]]
    else:
        row = columns(t.prospects)[columns(t.labels)["op"][furthest]]
        ahead = columns(t.successors)[row["first_successor"] : row["end_successor"]]
    ops, claims = columns(t.ops), columns(t.claims)
    wanted = [claims["resource"][ops["first_claim"][op] : ops["end_claim"][op]] for op in ahead]
    resources = set(np.concatenate(wanted).tolist()) if wanted else set()
    holders = {
        holder: resource
        for holder, resource in _held_resources(board)
        if resource in resources and holder != train
    }
    return sorted(holders), sorted(set(holders.values()) or resources)


def _held_resources(board: Board) -> Iterable[tuple[int, int]]:
    trains, ops = columns(board.tables.trains), columns(board.tables.ops)
    for train in np.flatnonzero(trains["held"] & (trains["head"] != NONE)).tolist():
        head = int(trains["head"][train])
        if not ops["is_exit"][head]:
            for claim in (
                board.problem.trains[train].operations[head - board.first_op[train]].claims
            ):
                if not claim.from_start:
                    yield train, claim.resource


def queued_behind(board: Board, train: int) -> set[int]:
    """The trains that queue for a track that is kept until this one has left it."""
    ops, claims = columns(board.tables.ops), columns(board.tables.claims)
    own = columns(board.tables.prospects)[board.first_op[train] : board.first_op[train + 1]]
    releases = list(set(own["release"].tolist()) - {NONE})
    behind = set()
    for stay in set(ops["previous"][releases].tolist()) - {NONE}:
        for first in range(ops["first_claim"][stay], ops["end_claim"][stay]):
            claim = claims["later"][first]
            while claim != claims["later"][claim]:
                behind.add(int(claims["train"][claim]))
                claim = claims["later"][claim]
    return {each for each in behind if each < len(board.problem.trains) and each != train}
