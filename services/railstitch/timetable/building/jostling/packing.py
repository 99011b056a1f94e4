"""From a sheet to the kernel's tables, and back."""

from collections.abc import Iterable
from itertools import accumulate, pairwise
from typing import TypeVar

import numpy as np

from railstitch.engine.kernel.records import Rows, columns, fill, indices, layout, rows
from railstitch.timetable.building.day import Call
from railstitch.timetable.building.jostling import tables
from railstitch.timetable.building.runs import Placement, Run
from railstitch.timetable.building.separations import Separation
from railstitch.timetable.building.sheet import Sheet

Row = TypeVar("Row")


class Packing:
    """A service with a link is pinned, for the kernel knows nothing of rakes."""

    def __init__(self, sheet: Sheet, seed: int) -> None:
        self._sheet, self._day, runs = sheet, sheet.day, sheet.day.runs
        self._numbers = {name: number for number, name in enumerate(runs)}
        self._calls = [(name, stop) for name, run in runs.items() for stop in run.shape.stands]
        self._stages = dict(zip(runs, _ranges(len(r.wanted) for r in runs.values()), strict=True))
        stages = _table(
            tables.Stage, (row for run in runs.values() for row in self._stages_of(run))
        )
        choices = [self._choices(call) for call in self._calls]
        most_stages = max(len(run.wanted) for run in runs.values())
        rivals, separations = self._rivals()
        self.tables = tables.Crowd(
            trains=self._trains(),
            progress=rows(tables.Progress, len(runs)),
            stages=stages,
            rivals=rivals,
            separations=separations,
            berths=self._berths(choices),
            choices=np.array([each for own in choices for each in own], np.int32),
            sharers=self._sharers(),
            touched=indices(len(runs)),
            status=_table(tables.Status, [(seed % 2**63, 0)]),
            points=rows(tables.Point, most_stages * tables.MOST_POINTS),
            use=rows(tables.Use, max(map(len, choices), default=0) * tables.MOST_POINTS),
        )
        self._set_progress()

    def placements(self) -> dict[str, Placement]:
        """Of those that are placed and not pinned."""
        times = columns(self.tables.stages)["time"].tolist()
        platforms = dict(zip(self._calls, columns(self.tables.berths)["platform"], strict=True))
        placed, found = columns(self.tables.progress)["placed"], {}
        for name, (first, end) in self._stages.items():
            if placed[self._numbers[name]] and not self._day.ties[name]:
                stands = self._day.runs[name].shape.stands.items()
                taken = {
                    stop: each.station.platforms[platforms[name, stop]] for stop, each in stands
                }
                found[name] = Placement(tuple(times[first:end]), taken)
        return found

    def _grid(self, run: Run) -> tuple[int, int]:
        """Its base and step. The wanted start is on it."""
        unit, earliest = self._day.unit, run.service.earliest
        step = unit * (1 + (run.latest[-1] - earliest) // (unit * tables.MOST_POINTS))
        near = min(max(run.wanted[0], earliest), run.service.latest)
        return earliest + (near - earliest) % step, step

    def _trains(self) -> Rows[tables.Train]:
        day, runs = self._day, self._day.runs
        rivals = _ranges(len(day.rivals(name)) for name in runs)
        berths = _ranges(len(run.shape.stands) for run in runs.values())
        trains = (
            (
                *self._stages[name],
                *near,
                *own,
                *self._grid(run),
                run.wanted[0],
                bool(day.ties[name]),
            )
            for (name, run), near, own in zip(runs.items(), rivals, berths, strict=True)
        )
        return _table(tables.Train, trains)

    def _stages_of(self, run: Run) -> Iterable[tuple[int, ...]]:
        (base, step), placement = self._grid(run), self._sheet.placed.get(run.service.id)
        times = placement.times if placement else run.wanted
        slack = [seconds // step for seconds in run.shape.slack]
        points = [(run.service.latest - base) // step + 1 + extra for extra in accumulate(slack)]
        dwells = [0, *(later - sooner for sooner, later in pairwise(run.wanted))]
        return zip(times, points, slack, dwells, times, strict=True)

    def _rivals(self) -> tuple[Rows[tables.Rival], Rows[tables.Apart]]:
        """Pairs of the same two patterns share their separations."""
        known: dict[int, tuple[int, int]] = {}
        separations: list[Separation] = []
        rivals = []
        for name in self._day.runs:
            for other, between in self._day.rivals(name).items():
                if id(between) not in known:
                    known[id(between)] = len(separations), len(separations) + len(between)
                    separations += between
                rivals.append((self._numbers[other], *known[id(between)], 1))
        return _table(tables.Rival, rivals), _table(tables.Apart, map(tuple, separations))

    def _choices(self, call: Call) -> list[int]:
        known = self._day.stand(call).station.platforms
        return [known.index(platform) for platform in self._day.runs[call[0]].preferred(call[1])]

    def _berths(self, choices: list[list[int]]) -> Rows[tables.Berth]:
        sharers = _ranges(len(self._day.platform_rivals[call]) for call in self._calls)
        berths = []
        for call, own, shared in zip(self._calls, _ranges(map(len, choices)), sharers, strict=True):
            stand, (first, _) = self._day.stand(call), self._stages[call[0]]
            takes, frees, platform = self._hold(call)
            stages = first + stand.arrive.stage, first + stand.depart.stage
            row = (self._numbers[call[0]], *stages, takes, frees, *own, *shared, platform, platform)
            berths.append(row)
        return _table(tables.Berth, berths)

    def _hold(self, call: Call) -> tuple[int, int, int]:
        """Its offsets from the times of its stages, and its platform."""
        stand, hold = self._day.stand(call), self._sheet.holds.get(call)
        platform = stand.station.platforms.index(hold.platform) if hold else 0
        if hold and call in self._day.turns:
            time = self._sheet.placed[call[0]].times[stand.arrive.stage]
            return hold.begin - time, hold.free - time, platform
        takes = stand.arrive.offset - stand.pull_out
        frees = stand.depart.offset + stand.push_in + stand.station.platform_gap
        return takes, max(frees, takes + 1), platform

    def _sharers(self) -> Rows[tables.Sharer]:
        numbers = {call: number for number, call in enumerate(self._calls)}
        rivals = self._day.platform_rivals
        berths = [numbers[other] for call in self._calls for other in rivals[call]]
        sharers = rows(tables.Sharer, len(berths))
        fill(sharers, berth=berths)
        return sharers

    def _set_progress(self) -> None:
        """One that is pinned has no cost, so nothing is gained by moving it."""
        placed, runs = self._sheet.placed, self._day.runs
        is_placed = [name in placed for name in runs]
        free = {name: each for name, each in placed.items() if not self._day.ties[name]}
        costs = [run.cost(free[name].times) if name in free else 0 for name, run in runs.items()]
        fill(self.tables.progress, placed=is_placed, was_placed=is_placed)
        fill(self.tables.progress, cost=costs, was_cost=costs)


def _table(kind: type[Row], values: Iterable[tuple[int, ...]]) -> Rows[Row]:
    return np.array(list(values), layout(kind))


def _ranges(lengths: Iterable[int]) -> list[tuple[int, int]]:
    return list(pairwise(accumulate(lengths, initial=0)))
