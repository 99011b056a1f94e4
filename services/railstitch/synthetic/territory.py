"""A territory: single track with sidings, and stretches of double track."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import pairwise
from random import Random

from railstitch.model.area import Area
from railstitch.model.layout import Direction, Permission, TrackKind
from railstitch.model.units import CENTS
from railstitch.synthetic.fleet import BULK
from railstitch.synthetic.names import place_id
from railstitch.synthetic.sections import DOUBLE_AT_BOUNDARY, Section, SectionKind, plan_sections
from railstitch.synthetic.site import Link, Refuge, Site
from railstitch.synthetic.survey import CROSSOVER_LENGTH, SWITCH_LENGTH, TENTHS, Survey

_BLOCK_LENGTH = 50
"""In tenths of a mile."""
_MAIN_MPH = (40, 45, 50, 50, 55, 60, 60, 70)
_GRADE_CHANCE = 0.2
_GRADE_MPH = (30, 35)
_SIDING_MPH = (20, 25, 30)
_TURNOUT_MPH = 40

_SIDING_COST = 10 * CENTS
_WRONG_MAIN_COST = 15 * CENTS
_RIGHT_HAND_MAIN = {Direction.FORWARD: 1, Direction.REVERSE: 0}


def build_territory(
    random: Random,
    blank: Area,
    survey: Survey,
    names: Iterator[str],
    *,
    length: int,
    west: Link | None,
    east: Link | None,
) -> Site:
    """Lay `length` tenths of a mile between two boundaries, or the ends of the corridor."""
    sections = plan_sections(
        random, length, *(link is not None and link.tracks > 1 for link in (west, east))
    )
    line = _Line(random, survey, names)
    west_end = line.begin(west.name if west else next(names), west.tracks if west else 1)
    east_end = line.lay(sections, east.name if east else next(names))
    for link, nodes in ((west, west_end), (east, east_end)):
        if link:
            survey.open_gates(nodes, link.id)
    permissions = (*line.permissions, *_bar_bulk_from_a_siding(random, survey))
    return Site(
        area=replace(blank, nodes=survey.nodes, tracks=survey.tracks, permissions=permissions),
        ends={Direction.FORWARD: frozenset(east_end), Direction.REVERSE: frozenset(west_end)},
        refuges=line.refuges(),
    )


def _bar_bulk_from_a_siding(random: Random, survey: Survey) -> list[Permission]:
    """One siding has rail too light for loaded coal and grain, if there are others to use."""
    sidings = [track.id for track in survey.tracks.values() if track.kind is TrackKind.SIDING]
    barred = random.sample(sidings, 1) if len(sidings) > 2 else []
    return [Permission(track=t, train_class=BULK.train_class.id, allowed=False) for t in barred]


class _Line:
    """Lays sections one after another, from the nodes that the last one ended at."""

    def __init__(self, random: Random, survey: Survey, names: Iterator[str]) -> None:
        self.permissions: list[Permission] = []
        self._random = random
        self._survey = survey
        self._names = names
        self._railhead: list[str] = []
        self._mph = random.choice(_MAIN_MPH)
        self._laid: list[Refuge | tuple[str, ...]] = []

    def begin(self, place: str, tracks: int) -> list[str]:
        self._railhead = self._nodes(place, "", 0, tracks)
        return self._railhead

    def lay(self, sections: Sequence[Section], last_place: str) -> list[str]:
        for number, section in enumerate(sections, start=1):
            end = self._survey.distance[self._railhead[0]] + section.length
            last = number == len(sections)
            if section.kind is SectionKind.SIDING:
                self._siding(end)
            elif section.kind is SectionKind.DOUBLE:
                self._double(end, last_place if last else None)
            else:
                self._single(end, last_place if last else None)
        return self._railhead

    def refuges(self) -> tuple[Refuge, ...]:
        refuges = []
        padded = [None, *self._laid, None]
        for west, laid, east in zip(padded, self._laid, padded[2:], strict=False):
            if isinstance(laid, Refuge):
                approaches = {}
                if isinstance(west, tuple):
                    approaches[Direction.FORWARD] = west
                if isinstance(east, tuple):
                    approaches[Direction.REVERSE] = east[::-1]
                refuges.append(replace(laid, approaches=approaches))
        return tuple(refuges)

    def _single(self, end: int, last_place: str | None) -> None:
        place, part = (last_place, "") if last_place else (next(self._names), "W")
        (blocks,) = self._blocks(self._nodes(place, part, end, 1), least=2)
        self._laid.append(blocks)

    def _siding(self, end: int) -> None:
        survey, (west,) = self._survey, self._railhead
        place = survey.nodes[west].name
        east = survey.node(place, "E", end)
        for kind, mph, cost in (
            (TrackKind.MAIN, self._mph, 0),
            (TrackKind.SIDING, self._random.choice(_SIDING_MPH), _SIDING_COST),
        ):
            letter = kind.value[0].upper()
            start = survey.node(place, f"W{letter}", survey.distance[west] + SWITCH_LENGTH)
            finish = survey.node(place, f"E{letter}", end - SWITCH_LENGTH)
            survey.switch(west, start, mph)
            track = survey.track(f"{place_id(place)}-{kind}", (start, finish), kind, mph, cost=cost)
            survey.switch(finish, east, mph)
        self._laid.append(Refuge(tracks=dict.fromkeys(Direction, track)))
        self._railhead = [east]

    def _double(self, end: int, last_place: str | None) -> None:
        if len(self._railhead) == 1:
            self._divide_mains()
        start = self._survey.distance[self._railhead[0]]
        if end - start > DOUBLE_AT_BOUNDARY[1]:
            place, middle = next(self._names), (start + end) // 2
            self._two_mains(self._nodes(place, "W", middle, 2))
            east = self._nodes(place, "E", middle + CROSSOVER_LENGTH, 2)
            self._survey.crossovers(self._railhead, east, self._mph, _TURNOUT_MPH)
            self._railhead = east
        if last_place:
            self._two_mains(self._nodes(last_place, "", end, 2))
        else:
            self._two_mains(self._nodes(next(self._names), "W", end - SWITCH_LENGTH, 2))
            self._join_mains()

    def _divide_mains(self) -> None:
        (points,) = self._railhead
        self._railhead = self._past_switch(2)
        for node, mph in zip(self._railhead, (self._mph, _TURNOUT_MPH), strict=True):
            self._survey.switch(points, node, mph)

    def _join_mains(self) -> None:
        (points,) = self._past_switch(1)
        for node, mph in zip(self._railhead, (self._mph, _TURNOUT_MPH), strict=True):
            self._survey.switch(node, points, mph)
        self._railhead = [points]

    def _past_switch(self, tracks: int) -> list[str]:
        survey, node = self._survey, self._railhead[0]
        place = survey.nodes[node].name
        return self._nodes(place, "E", survey.distance[node] + SWITCH_LENGTH, tracks)

    def _two_mains(self, ends: list[str]) -> None:
        mains = self._blocks(ends, least=1)
        standing = {}
        for direction, right_hand in _RIGHT_HAND_MAIN.items():
            standing[direction] = mains[right_hand][0]
            self.permissions += [
                Permission(track=block, direction=direction, cost=_WRONG_MAIN_COST)
                for block in mains[1 - right_hand]
            ]
        self._laid.append(Refuge(tracks=standing))

    def _blocks(self, ends: list[str], least: int) -> list[tuple[str, ...]]:
        """Lay each main from the railhead to its end, in blocks between signals."""
        survey = self._survey
        start, end = survey.distance[self._railhead[0]], survey.distance[ends[0]]
        count = max(least, round((end - start) / _BLOCK_LENGTH))
        marks = [start + (end - start) * block // count for block in range(1, count)]
        signals = [
            self._nodes(f"MP {survey.milepost(mark) / TENTHS}", "", mark, len(ends))
            for mark in marks
        ]
        eastbound, westbound = self._draw_speeds()
        stretch = "-".join(survey.nodes[node].place for node in (self._railhead[0], ends[0]))
        mains = []
        for main, nodes in enumerate(zip(self._railhead, *signals, ends, strict=True), start=1):
            prefix = f"{stretch}-M{main}" if len(ends) > 1 else stretch
            blocks = (
                survey.track(
                    f"{prefix}-{block}", pair, TrackKind.MAIN, eastbound, westbound_mph=westbound
                )
                for block, pair in enumerate(pairwise(nodes), start=1)
            )
            mains.append(tuple(blocks))
        self._railhead = ends
        return mains

    def _draw_speeds(self) -> tuple[int, int]:
        """Eastbound and westbound. On a grade, the trains that climb are slower."""
        self._mph = self._random.choice(_MAIN_MPH)
        speeds = [self._mph, self._mph]
        if self._random.random() < _GRADE_CHANCE:
            speeds[self._random.randrange(2)] = self._random.choice(_GRADE_MPH)
        return speeds[0], speeds[1]

    def _nodes(self, place: str, part: str, distance: int, tracks: int) -> list[str]:
        parts = [part] if tracks == 1 else [f"{part}{main + 1}" for main in range(tracks)]
        return [self._survey.node(place, each, distance) for each in parts]
