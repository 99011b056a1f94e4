"""The same traffic again and again: more trains at exactly the same density."""

from dataclasses import replace

from railstitch.model.area import Area
from railstitch.model.corridor import Corridor
from railstitch.model.displib import Displib, DisplibOperation
from railstitch.model.trains import Leg


def repeat_corridor(corridor: Corridor, times: int, period: int) -> Corridor:
    """Trains that are on line at the start cannot come again, so they are left out."""
    legs = (leg for area in corridor.areas.values() for leg in area.legs)
    on_line = {leg.train for leg in legs if leg.position is not None}

    def repeated(area: Area) -> Area:
        coming = [leg for leg in area.legs if leg.train not in on_line]
        return replace(
            area,
            legs=tuple(_later_leg(leg, turn, period) for turn in range(times) for leg in coming),
            closures=tuple(
                replace(closure, start=closure.start + shift, end=closure.end + shift)
                for shift in range(0, times * period, period)
                for closure in area.closures
            ),
        )

    return replace(corridor, areas={id: repeated(area) for id, area in corridor.areas.items()})


def repeat_displib(problem: Displib, times: int) -> Displib:
    """Each turn begins when the last operation of the turn before may start."""
    period = max((each.start_lb for train in problem.trains for each in train), default=0)
    return Displib(
        trains=tuple(
            tuple(_later_operation(each, turn * period) for each in train)
            for turn in range(times)
            for train in problem.trains
        ),
        objective=tuple(
            replace(
                term,
                train=term.train + turn * len(problem.trains),
                threshold=term.threshold + turn * period,
            )
            for turn in range(times)
            for term in problem.objective
        ),
    )


def _later_leg(leg: Leg, turn: int, period: int) -> Leg:
    shift = turn * period
    return replace(
        leg,
        train=f"{leg.train}-{turn}",
        entry=leg.entry + shift,
        projected_exit=_later(leg.projected_exit, shift),
        want=_later(leg.want, shift),
    )


def _later_operation(operation: DisplibOperation, shift: int) -> DisplibOperation:
    return replace(
        operation, start_lb=operation.start_lb + shift, start_ub=_later(operation.start_ub, shift)
    )


def _later(time: int | None, shift: int) -> int | None:
    return None if time is None else time + shift
