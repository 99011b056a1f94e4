"""A railway area's account, from its input and the movements alone, whoever planned them."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

from railstitch.area.account.traffic import Closed, Traffic, Use
from railstitch.checks.cost import lateness_cost, track_charges
from railstitch.checks.occupation import needs_of
from railstitch.checks.runs import Run, Step, match
from railstitch.checks.wording import track_name
from railstitch.model.account import Account, Blocker, CrewChange, LegAccount, Stand, WayAhead
from railstitch.model.area import Area
from railstitch.model.holds import Cause
from railstitch.model.outline import LegTerms
from railstitch.model.plan import Movement, Passage
from railstitch.model.trains import WorkKind


class _Place(NamedTuple):
    id: str
    is_node: bool


def railway_account(
    area: Area, terms: Sequence[LegTerms], movements: Iterable[Movement]
) -> Account:
    """The movements have passed the check."""
    matched, _ = match({area.id: area}, movements)
    runs = [matched[leg.train, area.id] for leg in area.legs]
    traffic = _traffic(area, [list(_uses(run, i, terms[i])) for i, run in enumerate(runs)])
    legs = (_leg(run, index, terms[index], traffic) for index, run in enumerate(runs))
    return Account(name=area.name, start=area.start, legs=tuple(legs))


def _uses(run: Run, index: int, terms: LegTerms) -> Iterator[Use[_Place]]:
    """A step is a track and the node before it."""
    area, leg = run.area, run.leg
    gate = run.gate(run.last_node, leg.leaves_by)
    pace = None if gate is None else (terms.paces or {}).get(gate.track)
    working = {passage.track for passage in run.passages if passage.work}
    for need in needs_of([run], pace):
        step = need.block + need.is_node
        yield Use(
            place=_Place(need.id, need.is_node),
            train=leg.train,
            leg=index,
            step=-1 if leg.position is not None and step <= 0 else step,
            start=need.start,
            end=need.end,
            free=need.end + area.separation,
            may_wait=not need.is_node and area.may_stop(leg, area.tracks[need.id]),
            has_work=not need.is_node and need.id in working,
        )


def _traffic(area: Area, uses: Sequence[Sequence[Use[_Place]]]) -> Traffic[_Place]:
    came = [{use.place: use.start for use in way} for way in uses]
    closures = defaultdict(list)
    for closure in area.closures:
        closures[_Place(closure.track, False)].append(
            Closed(closure.start, closure.end, closure.reason)
        )

    def name(place: _Place) -> str:
        if place.is_node:
            return area.nodes[place.id].name
        return track_name(area, area.tracks[place.id])

    def relation(use: Use[_Place], other: Use[_Place]) -> Cause:
        if area.legs[use.leg].direction is not area.legs[other.leg].direction:
            return Cause.MEET
        theirs = came[other.leg]
        behind = [own for own in uses[use.leg] if own.step < use.step and own.place in theirs]
        last_led = max((own.step for own in behind if own.start < theirs[own.place]), default=None)
        # It is being passed if it has followed the other over no waiting place since it last led.
        if last_led is None or any(own.may_wait and own.step > last_led for own in behind):
            return Cause.TRAIN
        return Cause.PASS

    everyone = (use for way in uses for use in way)
    return Traffic(area.id, everyone, closures, name, relation)


def _leg(run: Run, index: int, terms: LegTerms, traffic: Traffic[_Place]) -> LegAccount:
    area, leg = run.area, run.leg
    duties, holds = _stands(run)
    least_dwell = max(leg.min_dwell, sum(event.duration for event in leg.work))
    lost_here = sum(hold.end - hold.start for hold in holds.values())
    late_in = 0 if leg.enters_by is None else run.leave - terms.due - lost_here
    way_in, held = traffic.explain(index, holds, late_in)
    if leg.enters_by is not None and run.enter == area.start:
        opening = Blocker(cause=Cause.AREA_START, area=area.id, margin=0)
        way_in = WayAhead(blockers=(opening,))
    return LegAccount(
        train=leg.train,
        train_class=leg.train_class,
        area=area.id,
        enter=run.enter,
        leave=run.leave,
        due=terms.due,
        projected_entry=max(leg.entry, area.start),
        projected_exit=leg.projected_exit,
        least_dwell=least_dwell,
        delay_rate=terms.delay_rate,
        late_cost=lateness_cost(run, terms.ranking or area.ranking(leg)),
        track_cost=track_charges(run),
        way_in=way_in,
        stands=tuple(sorted([*duties, *held], key=lambda stand: stand.start)),
        crew_changes=tuple(_crew_changes(run)),
    )


def _stands(run: Run) -> tuple[list[Stand], dict[int, Stand]]:
    """Its stops for work and dwell, and its holds by the step that follows each."""
    area, leg = run.area, run.leg
    duties, holds = [], {}
    ready = max(leg.entry, area.start)
    if leg.enters_by is None and run.enter > ready:
        node = run.steps[0].track.far_end(leg.direction) if leg.position else run.first_node
        track = leg.position.track if leg.position else ""
        holds[0] = Stand(place=area.nodes[node].name, track=track, start=ready, end=run.enter)
    long_enough = (each for each in run.passages if each.leave - each.arrive >= leg.min_dwell)
    dwelling = max(long_enough, key=_working, default=None)
    for index, step in enumerate(run.steps):
        passage = step.passage
        if passage.leave == passage.arrive:
            continue
        dwell = leg.min_dwell if passage is dwelling else 0
        done = passage.arrive + max(dwell, _working(passage))
        stop = Stand(place=_at(run, step), track=passage.track, start=passage.arrive, end=done)
        if done > passage.arrive:
            duties.append(replace(stop, duties=_in_words(passage, dwell)))
        if passage.leave > done:
            holds[index + 1] = replace(stop, start=done, end=passage.leave)
    return duties, holds


def _working(passage: Passage) -> int:
    return sum(done.end - done.start for done in passage.work)


def _in_words(passage: Passage, dwell: int) -> str:
    names = [
        "fuelling" if done.kind is WorkKind.FUEL else done.kind.replace("_", " ")
        for done in passage.work
    ]
    *others, last = [*names, "dwell"] if dwell > _working(passage) else names
    return f"{', '.join(others)} and {last}" if others else last


def _at(run: Run, step: Step) -> str:
    return run.area.nodes[step.track.far_end(run.leg.direction)].name


def _crew_changes(run: Run) -> Iterator[CrewChange]:
    for step in run.steps:
        for done in step.passage.work:
            if done.kind is WorkKind.CREW_CHANGE:
                place, track, departs = _at(run, step), step.track.id, step.passage.leave
                yield CrewChange(place=place, track=track, start=done.start, departs=departs)
