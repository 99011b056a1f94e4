"""A line's trains as the compact model sees them: stations and sections in turn, with fixed speeds.

A run's event `n` is its head entering stage `n`, and the last is its leaving the line.
"""

from bisect import bisect_right
from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple

from railstitch.model.area import Area
from railstitch.model.corridor import Corridor
from railstitch.model.layout import Track
from railstitch.model.running import run_time
from railstitch.model.timetable import Call
from railstitch.model.trains import Leg, TrainClass
from railstitch.model.units import COST_SCALE


class NotALineError(ValueError):
    """The corridor has a rule that the compact model lacks."""


class Stage(NamedTuple):
    """A section with its one track, or a station with the platforms that suit the train."""

    tracks: tuple[Track, ...]
    call: Call | None


class Moment(NamedTuple):
    event: int
    later: int = 0


class Hold(NamedTuple):
    start: Moment
    end: Moment


@dataclass(frozen=True, eq=False)
class Run:
    leg: Leg
    entry: int
    tail: int
    stages: tuple[Stage, ...]
    slopes: tuple[tuple[int, int], ...]
    """From so many seconds late at a call, each second costs so much more."""

    def blocks(self, stage: int) -> dict[int, Hold]:
        track = self.stages[stage].tracks[0]
        return {
            number: Hold(
                Moment(stage, run_time(self.leg, track, near)),
                self.passing(stage + 1).end
                if far == track.length
                else Moment(stage, run_time(self.leg, track, far + self.tail)),
            )
            for number, near, far in track.blocks_along(self.leg.direction)
        }

    def platform(self, stage: int) -> Hold:
        return Hold(Moment(stage), self.passing(stage + 1).end)

    def passing(self, event: int) -> Hold:
        """Of the node between two stages, from head to tail."""
        beyond = self.stages[min(event, len(self.stages) - 1)].tracks[0]
        return Hold(Moment(event), Moment(event, run_time(self.leg, beyond, self.tail)))

    def nodes(self) -> list[str]:
        """By event."""
        direction = self.leg.direction
        first = self.stages[0].tracks[0].near_end(direction)
        return [first, *(stage.tracks[0].far_end(direction) for stage in self.stages)]

    def alone(self, event: int, time: int) -> tuple[list[int], int]:
        """The earliest times from an event on, and the least cost of the calls from there."""
        times, cost = [time], 0
        for tracks, call in self.stages[event:]:
            time += min(run_time(self.leg, track) for track in tracks)
            if call is not None:
                late = 0 if call.arrival is None else time - call.arrival
                cost += sum(more * max(0, late - since) for since, more in self.slopes)
                time = max(time + (call.stop or 0), call.departure or 0)
            times.append(time)
        return times, cost


Windows = dict[Run, list[tuple[int, int]]]
"""The earliest and the latest time of each event."""


def windows_of(runs: list[Run], separation: int, ceiling: int | None) -> Windows:
    """Wide enough for a best plan, if one costs no more than the `ceiling`.

    Beyond its window an event would by itself use up all that the ceiling leaves for conflicts.
    """
    alone = {run: run.alone(0, run.entry) for run in runs}
    horizon = max(times[-1] for times, _ in alone.values())
    horizon += sum(_longest_chain(run, separation) for run in runs)
    spare = None if ceiling is None else max(0, ceiling - sum(cost for _, cost in alone.values()))

    def latest(run: Run, event: int, earliest: int) -> int:
        if spare is None:
            return horizon
        times, most = range(earliest, horizon + 1), run.alone(event, earliest)[1] + spare
        return times[bisect_right(times, most, key=lambda time: run.alone(event, time)[1]) - 1]

    return {
        run: [(time, latest(run, event, time)) for event, time in enumerate(times)]
        for run, (times, _) in alone.items()
    }


def _longest_chain(run: Run, separation: int) -> int:
    """The most that a run can add to a chain of trains that each wait for the one before."""
    return sum(
        2 * max(run_time(run.leg, track) for track in tracks) + separation
        for tracks, _ in run.stages
    ) + sum(call.stop or 0 for call in run.leg.calls)


def cost_alone(corridor: Corridor) -> float:
    """What the delays would cost if no train were ever in another's way."""
    return sum(run.alone(0, run.entry)[1] for run in runs_of(corridor)) / COST_SCALE


def runs_of(corridor: Corridor) -> list[Run]:
    area, *others = corridor.areas.values()
    _refuse(
        area.id,
        other_areas=others,
        no_separation=not area.separation,
        closures_or_slow_orders=area.closures or area.slow_orders,
        signals_or_formations=area.signalling or area.formations,
        a_horizon_or_heavy_trains=area.rules.horizon or area.rules.heavy_keeps_main_against,
    )
    classes = corridor.chart.classes
    return [_run(area, leg, classes.get(leg.train_class) or area.ranking(leg)) for leg in area.legs]


def _run(area: Area, leg: Leg, ranking: TrainClass) -> Run:
    _refuse(
        f"train {leg.train}",
        a_position_or_several_origins=len(leg.origins) != 1,
        braking_or_starting_time=leg.has_losses,
        work_or_paths=leg.work or leg.min_dwell or leg.crew_limit or leg.paths,
        reversals=any(call.reverses for call in leg.calls),
        costs_other_than_at_calls=ranking.delay_cost or ranking.stop_cost or leg.want,
        platform_change_costs=any(call.change_cost for call in leg.calls),
    )
    since, rates = [each for each, _ in ranking.call_costs], [r for _, r in ranking.call_costs]
    rises = [rate - before for before, rate in zip([0, *rates], rates, strict=False)]
    return Run(
        leg=leg,
        entry=max(leg.entry, area.start),
        tail=area.tail(leg),
        stages=tuple(_stages(area, leg)),
        slopes=tuple(zip(since, rises, strict=True)),
    )


def _stages(area: Area, leg: Leg) -> Iterator[Stage]:
    (node,), made = leg.origins, 0
    while node not in leg.destinations:
        tracks = [each for each in area.tracks_from(node, leg.direction) if area.allows(leg, each)]
        suiting = area.platforms(leg, made) if made < len(leg.calls) else frozenset()
        platforms = [track for track in tracks if track.id in suiting]
        stage = Stage(tuple(platforms or tracks), leg.calls[made] if platforms else None)
        _check_stage(area, leg, node, stage)
        yield stage
        node, made = stage.tracks[0].far_end(leg.direction), made + bool(platforms)


def _check_stage(area: Area, leg: Leg, node: str, stage: Stage) -> None:
    tracks, tail = stage.tracks, area.tail(leg)
    kinds = {(each.far_end(leg.direction), run_time(leg, each, tail)) for each in tracks}
    _refuse(
        f"train {leg.train} at {node}",
        no_way_on_or_unlike_ways=len(kinds) != 1,
        a_choice_of_track_without_a_call=stage.call is None and len(tracks) > 1,
        a_block_shorter_than_the_train=any(each.length // each.blocks < tail for each in tracks),
        blocks_in_a_station=stage.call and any(each.blocks > 1 for each in tracks),
        a_circuit_or_no_waiting=any(each.circuit or not each.may_wait for each in tracks),
        track_costs=any(area.track_cost(leg, t) or area.hourly_cost(leg, t) for t in tracks),
    )


def _refuse(where: str, **rules: object) -> None:
    if found := [name.replace("_", " ") for name, is_there in rules.items() if is_there]:
        raise NotALineError(f"{where} has {'; '.join(found)}, which the compact model cannot hold.")
