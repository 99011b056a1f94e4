"""Every way that one more service can run between those on the sheet."""

from collections.abc import Iterator

from railstitch.timetable.building.berths import Berth, berths
from railstitch.timetable.building.runs import Placement
from railstitch.timetable.building.shapes import Times
from railstitch.timetable.building.sheet import Sheet
from railstitch.timetable.building.spans import (
    FAR,
    Span,
    Spans,
    between,
    clipped,
    common,
    nearest_in_each,
    union,
)

_ANY_TIME = (Berth("", -FAR, FAR, FAR),)
_STARTS_TRIED = 6


class Slots:
    """Worked out from the last stage back, so that from any open time the end can be reached."""

    def __init__(self, sheet: Sheet, name: str) -> None:
        self._sheet, self._name, self._run = sheet, name, sheet.day.runs[name]
        stands = self._run.shape.stands
        self._berths = {stop: berths(sheet, (name, stop)) for stop in stands}
        self._before = {
            stand.depart.stage: self._berths[stop]
            for stop, stand in stands.items()
            if stand.depart.stage != stand.arrive.stage
        }
        self.open = self._clear_times()
        """For each stage."""
        for stage in range(len(self.open) - 1, 0, -1):
            self.open[stage - 1] = common(self.open[stage - 1], union(self._leading_to(stage)))

    @property
    def starts(self) -> Spans:
        return self.open[0]

    def best(self) -> Placement | None:
        """The cheapest of those that start near the wanted time, or need no other dwell."""
        wanted = self._run.wanted[0]
        starts = nearest_in_each(self.starts, wanted)[:_STARTS_TRIED]
        starts += nearest_in_each(self._starts_as_wanted(), wanted)[:1]
        times = min(map(self._times_from, starts), key=self._run.cost, default=None)
        return None if times is None else self._with_platforms(times)

    def starting_at(self, start: int) -> Placement:
        """For one of its open starts."""
        return self._with_platforms(self._times_from(start))

    def _clear_times(self) -> list[Spans]:
        run, sheet = self._run, self._sheet
        barred: list[list[Span]] = [[] for _ in run.wanted]
        for other, separations in sheet.day.rivals(self._name).items():
            if its := sheet.placed.get(other):
                for stage, other_stage, ahead, behind in separations:
                    time = its.times[other_stage]
                    barred[stage].append((time - behind, time - ahead))
        for stage, span in self._barred_by_ties():
            barred[stage].append(span)
        clear = [
            clipped(between(spans), run.service.earliest, latest)
            for spans, latest in zip(barred, run.latest, strict=True)
        ]
        for stop, stand in run.shape.stands.items():
            if (stage := stand.arrive.stage) == stand.depart.stage:
                spans = ((first, min(limits)) for _, first, *limits in self._berths[stop])
                clear[stage] = common(clear[stage], union(spans))
        return clear

    def _barred_by_ties(self) -> Iterator[tuple[int, Span]]:
        placed = self._sheet.placed
        for tie in self._sheet.day.ties[self._name]:
            if tie.first in placed:
                soonest = tie.first_moment.at(placed[tie.first].times) + tie.least
                yield tie.second_moment.stage, (-FAR, soonest - tie.second_moment.offset)
            if tie.second in placed:
                latest = tie.second_moment.at(placed[tie.second].times) - tie.least
                yield tie.first_moment.stage, (latest - tie.first_moment.offset, FAR)

    def _leading_to(self, stage: int) -> Iterator[Span]:
        slack = self._run.shape.slack[stage]
        for berth in self._before.get(stage, _ANY_TIME):
            for first, last in clipped(self.open[stage], berth.arrive_from, berth.depart_until):
                yield max(first - slack, berth.arrive_from), min(last, berth.arrive_until)

    def _starts_as_wanted(self) -> Spans:
        starts, wanted = self.starts, self._run.wanted
        for spans, time in zip(self.open[1:], wanted[1:], strict=True):
            extra = time - wanted[0]
            starts = common(starts, [(first - extra, last - extra) for first, last in spans])
        return starts

    def _times_from(self, start: int) -> Times:
        times, wanted = [start], self._run.wanted
        for stage in range(1, len(wanted)):
            since = times[-1]
            gaps = self._before.get(stage, _ANY_TIME)
            until = max(berth.depart_until for berth in gaps if berth.takes(since, since))
            spans = clipped(
                self.open[stage], since, min(until, since + self._run.shape.slack[stage])
            )
            times.append(nearest_in_each(spans, since + wanted[stage] - wanted[stage - 1])[0])
        return tuple(times)

    def _with_platforms(self, times: Times) -> Placement:
        stops = self._run.shape.stands
        return Placement(times, {stop: self._platform(stop, times) for stop in stops})

    def _platform(self, stop: int, times: Times) -> str:
        """Before a turn the one longest idle, so that it is likely to be free for the rest."""
        stand, turn = self._run.shape.stands[stop], self._sheet.day.turns.get((self._name, stop))
        arriving, departing = times[stand.arrive.stage], times[stand.depart.stage]
        fitting = [berth for berth in self._berths[stop] if berth.takes(arriving, departing)]
        if turn and turn.departure[0] not in self._sheet.placed and turn.arrival[0] == self._name:
            onward = self._sheet.day.stand(turn.departure).platforms
            fitting.sort(key=lambda berth: (berth.platform not in onward, berth.arrive_from))
        return fitting[0].platform


def place(sheet: Sheet, name: str) -> bool:
    """Put it in its best free slot, if it has one."""
    placement = Slots(sheet, name).best()
    return placement is not None and sheet.put_if_free(name, placement)
