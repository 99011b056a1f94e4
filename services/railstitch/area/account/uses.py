"""A railway area's traffic: who held each block, circuit and node, as the check sees it."""

from collections import defaultdict
from collections.abc import Iterator, Sequence

from railstitch.area.account.bars import formation_bars, heavy_bars, own_bars
from railstitch.area.account.traffic import Traffic, Use
from railstitch.checks.formations import with_formations
from railstitch.checks.needs import Need, Unit
from railstitch.checks.occupation import needs_of
from railstitch.checks.runs import Run
from railstitch.checks.wording import track_name
from railstitch.model.account import Blocker
from railstitch.model.area import Area
from railstitch.model.holds import Cause
from railstitch.model.layout import Direction
from railstitch.model.outline import LegTerms


def railway_traffic(area: Area, runs: Sequence[Run], terms: Sequence[LegTerms]) -> Traffic[Unit]:
    given = list(zip(runs, terms, strict=True))
    needs = [need for run, own in given for need in needs_of([run], _pace(run, own))]
    needs = with_formations(needs) if area.formations else needs
    by_train: dict[str, list[Need]] = defaultdict(list)
    for need in needs:
        by_train[need.train].append(need)
    found = [*heavy_bars(area, needs), *formation_bars(area, by_train)]
    for run, own in given:
        found += own_bars(run, by_train[run.leg.train], own.ranking or area.ranking(run.leg))
    legs = {run.leg.train: index for index, run in enumerate(runs)}
    bars: dict[tuple[int, int], list[Blocker]] = defaultdict(list)
    for train, step, blocker in found:
        bars[legs[train], step].append(blocker)
    ways = _Ways(area, [by_train[run.leg.train] for run in runs])
    return Traffic(area.id, ways.needs, ways.name, ways.relation, bars)


def _pace(run: Run, terms: LegTerms) -> int | None:
    gate = run.gate(run.last_node, run.leg.leaves_by)
    return None if gate is None else (terms.paces or {}).get(gate.track)


class _Ways:
    """Each leg's uses, and the need that each stands for."""

    def __init__(self, area: Area, needs: Sequence[Sequence[Need]]) -> None:
        self._area = area
        self.needs = {use: need for leg, own in enumerate(needs) for use, need in _uses(leg, own)}
        self._run_over: dict[int, list[Use[Unit]]] = defaultdict(list)
        self._came: dict[int, dict[Unit, int]] = defaultdict(dict)
        for use, need in self.needs.items():
            if need.zone_of is None:
                self._run_over[use.leg].append(use)
                self._came[use.leg][use.place] = use.start

    def name(self, use: Use[Unit], other: Use[Unit]) -> str:
        """Where the other train was in the way."""
        area, own, theirs = self._area, self.needs[use], self.needs[other]
        if theirs.is_node:
            return area.nodes[theirs.id].name
        track = track_name(area, area.tracks[theirs.id])
        if signal := theirs.zone_of or own.zone_of:
            return f"the safety zone of signal {signal} on {track}"
        if own.id != theirs.id:
            return f"circuit {area.tracks[own.id].circuit} on {track}"
        return track

    def relation(self, use: Use[Unit], other: Use[Unit]) -> Cause:
        own, theirs = self.needs[use], self.needs[other]
        if own.zone_of is not None or theirs.zone_of is not None or own.id != theirs.id:
            return Cause.TRAIN
        if _direction(own) is not _direction(theirs):
            return Cause.MEET
        came = self._came[other.leg]
        behind = [e for e in self._run_over[use.leg] if e.step < use.step and e.place in came]
        last_led = max((e.step for e in behind if e.start < came[e.place]), default=None)
        # It is being passed if it has followed the other over no waiting place since it last led.
        if last_led is None or any(each.may_wait and each.step > last_led for each in behind):
            return Cause.TRAIN
        return Cause.PASS


def _uses(leg: int, needs: Sequence[Need]) -> Iterator[tuple[Use[Unit], Need]]:
    """A step is a track and the node before it."""
    run = needs[0].run
    area, working = run.area, {passage.track for passage in run.passages if passage.work}
    for need in needs:
        step = need.block + need.is_node
        is_run_over = not need.is_node and need.zone_of is None
        headed = run.leg.heading(_direction(need))
        use = Use(
            place=need.unit,
            train=need.train,
            leg=leg,
            step=-1 if step <= 0 and need.start < run.enter else step,
            start=need.start,
            end=need.end if need.zone_of is None else run.passages[need.block].arrive,
            free=need.end + area.separation,
            may_wait=is_run_over and area.may_stop(headed, area.tracks[need.id]),
            has_work=is_run_over and need.id in working,
            shared_in=need.formations,
        )
        yield use, need


def _direction(need: Need) -> Direction:
    return need.run.steps[max(0, need.block)].leg.direction
