"""Engine problems and their schedules on the wire, for central planning."""

from collections.abc import Callable, Iterable, Sequence
from typing import Any, TypeVar

from railstitch.engine.pieces import Gates, Piece
from railstitch.engine.problem import (
    Claim,
    Closure,
    Cost,
    Link,
    Operation,
    Problem,
    Schedule,
    Start,
    Train,
)
from railstitch.v1 import coordination_pb2 as wire

Numbers = TypeVar("Numbers", bound=tuple[Any, ...])


def flat(rows: Iterable[tuple[int, ...]]) -> list[int]:
    return [int(number) for row in rows for number in row]


def grouped(kind: type[Numbers], numbers: Sequence[int]) -> tuple[Numbers, ...]:
    """The named tuples that `flat` made these numbers of."""
    size = len(kind.__annotations__)
    make: Callable[..., Numbers] = kind
    return tuple(make(*numbers[at : at + size]) for at in range(0, len(numbers), size))


def piece_to_wire(piece: Piece) -> wire.Piece:
    problem = piece.problem
    trains = (
        wire.PieceTrain(
            name=train.name,
            operations=map(_operation_to_wire, train.operations),
            entries=gates.entries,
            exits=gates.exits,
        )
        for train, gates in zip(problem.trains, piece.gates, strict=True)
    )
    return wire.Piece(
        trains=trains,
        resources=problem.resources,
        closures=flat(problem.closures),
        links=flat(problem.links),
    )


def piece_from_wire(piece: wire.Piece) -> Piece:
    problem = Problem(
        trains=tuple(
            Train(train.name, tuple(map(_operation_from_wire, train.operations)))
            for train in piece.trains
        ),
        resources=tuple(piece.resources),
        closures=grouped(Closure, piece.closures),
        links=grouped(Link, piece.links),
    )
    gates = (
        Gates(dict(sorted(train.entries.items())), dict(sorted(train.exits.items())))
        for train in piece.trains
    )
    return Piece(problem, tuple(gates))


def _operation_to_wire(operation: Operation) -> wire.PieceOperation:
    flattened: dict[str, Any] = {"claims": flat(operation.claims), "costs": flat(operation.costs)}
    return wire.PieceOperation(**operation._asdict() | flattened)


def _operation_from_wire(operation: wire.PieceOperation) -> Operation:
    return Operation(
        duration=operation.duration,
        successors=tuple(operation.successors),
        earliest=operation.earliest,
        latest=operation.latest if operation.HasField("latest") else None,
        claims=grouped(Claim, operation.claims),
        costs=grouped(Cost, operation.costs),
        wait_rate=operation.wait_rate,
        charge=operation.charge,
        wait_until=operation.wait_until if operation.HasField("wait_until") else None,
    )


def schedule_to_wire(schedule: Schedule) -> wire.Schedule:
    return wire.Schedule(paths=(wire.Path(starts=flat(path)) for path in schedule))


def schedule_from_wire(schedule: wire.Schedule) -> Schedule:
    return tuple(grouped(Start, path.starts) for path in schedule.paths)
