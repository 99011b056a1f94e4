"""Ways to break a good plan of any corridor, each with the kind of fault that must be found.

A planter takes a corridor, a plan that passes the check, and a `random.Random`. It returns a
`Planted`, with either the plan or the corridor changed, or None if the plan has nothing that it
can break. Other kinds of fault may follow from the one planted. `PLANTERS` lists them all.
"""

from dataclasses import dataclass, replace
from typing import NamedTuple

from railstitch.checks.verdict import FaultKind
from railstitch.model.corridor import Corridor
from railstitch.model.layout import Closure, Direction, Permission
from railstitch.model.plan import Movement, Plan, WorkDone
from railstitch.model.running import run_time
from railstitch.model.trains import WorkKind
from railstitch.model.units import HOUR, KILOMETRE
from tests.railways import with_area, with_gate, with_track

STRANGER = "no such name"
PLANTERS = []


class Planted(NamedTuple):
    corridor: Corridor
    plan: Plan
    kind: FaultKind


@dataclass
class _Spot:
    """One passage of a plan, and ways to change the plan or the corridor around it."""

    corridor: Corridor
    plan: Plan
    movement: Movement
    index: int

    def __post_init__(self):
        self.area = self.corridor.areas[self.movement.area]
        self.leg = next(leg for leg in self.area.legs if leg.train == self.movement.train)
        self.passages = self.movement.passages
        self.passage = self.passages[self.index]
        self.track = self.area.tracks[self.passage.track]
        self.is_first = self.index == 0
        self.is_last = self.index == len(self.passages) - 1
        self.is_standing = self.is_first and self.leg.position is not None

    def with_plan(self, **fields):
        return self.corridor, replace(self.plan, **fields)

    def with_movements(self, *instead):
        others = (each for each in self.plan.movements if each is not self.movement)
        return self.with_plan(movements=(*others, *instead))

    def with_passages(self, *instead):
        passages = (*self.passages[: self.index], *instead, *self.passages[self.index + 1 :])
        return self.with_movements(replace(self.movement, passages=passages))

    def with_passage(self, **fields):
        return self.with_passages(replace(self.passage, **fields))

    def with_first_work(self, **fields):
        first, *rest = self.passage.work
        return self.with_passage(work=(replace(first, **fields), *rest))

    def with_area(self, **fields):
        return with_area(self.corridor, self.area.id, **fields), self.plan

    def with_track(self, **fields):
        return self.with_area(tracks=with_track(self.area, self.track.id, **fields).tracks)

    def with_leg(self, **fields):
        legs = (replace(leg, **fields) if leg is self.leg else leg for leg in self.area.legs)
        return self.with_area(legs=tuple(legs))

    def with_closure(self, start, end):
        closure = Closure(track=self.track.id, start=start, end=end)
        return self.with_area(closures=(*self.area.closures, closure))

    def next_user(self):
        """The passage of the next train over this track, and that train."""
        later = (
            (passage, movement.train)
            for movement in self.plan.movements
            if movement.area == self.area.id and movement is not self.movement
            for passage in movement.passages
            if passage.track == self.track.id and passage.enter > self.passage.enter
        )
        return min(later, key=lambda user: user[0].enter, default=(None, None))


def _planter(kind):
    """Makes a planter of a function that breaks one spot, or returns None if it cannot."""

    def register(break_spot):
        def plant(corridor, plan, random):
            spots = [
                (each, index) for each in plan.movements for index in range(len(each.passages))
            ]
            random.shuffle(spots)
            for movement, index in spots:
                if broken := break_spot(_Spot(corridor, plan, movement, index)):
                    return Planted(*broken, kind)
            return None

        plant.__name__ = break_spot.__name__
        PLANTERS.append(plant)
        return plant

    return register


def _shifted(movement, seconds):
    passages = tuple(
        replace(
            each,
            enter=each.enter + seconds,
            arrive=each.arrive + seconds,
            leave=each.leave + seconds,
            work=tuple(replace(w, start=w.start + seconds, end=w.end + seconds) for w in each.work),
        )
        for each in movement.passages
    )
    return replace(movement, passages=passages)


# Malformed plans


@_planter(FaultKind.MALFORMED)
def missing_movement(spot):
    return spot.with_movements()


@_planter(FaultKind.MALFORMED)
def doubled_movement(spot):
    return spot.with_movements(spot.movement, spot.movement)


@_planter(FaultKind.MALFORMED)
def unknown_train(spot):
    return spot.with_movements(spot.movement, replace(spot.movement, train=STRANGER))


@_planter(FaultKind.MALFORMED)
def unknown_area(spot):
    return spot.with_movements(spot.movement, replace(spot.movement, area=STRANGER))


@_planter(FaultKind.MALFORMED)
def unknown_track(spot):
    return spot.with_passage(track=STRANGER)


@_planter(FaultKind.MALFORMED)
def no_passages(spot):
    return spot.with_movements(replace(spot.movement, passages=()))


@_planter(FaultKind.MALFORMED)
def negative_time(spot):
    return spot.with_passage(enter=-1)


# Route and timing


@_planter(FaultKind.ROUTE)
def skipped_track(spot):
    return not (spot.is_first or spot.is_last) and spot.with_passages()


@_planter(FaultKind.ROUTE)
def starts_further_on(spot):
    inside = spot.track.far_end(spot.leg.direction) not in spot.leg.origins
    return spot.is_first and not spot.is_last and inside and spot.with_passages()


@_planter(FaultKind.ROUTE)
def ends_short(spot):
    short = spot.track.near_end(spot.leg.direction) not in spot.leg.destinations
    return spot.is_last and not spot.is_first and short and spot.with_passages()


@_planter(FaultKind.PERMISSION)
def barred_track(spot):
    bar = Permission(track=spot.track.id, train=spot.leg.train, allowed=False)
    others = (rule for rule in spot.area.permissions if rule.train != spot.leg.train)
    return not spot.is_standing and spot.with_area(permissions=(bar, *others))


@_planter(FaultKind.PERMISSION)
def wrong_way(spot):
    (opposite,) = set(Direction) - {spot.leg.direction}
    return not spot.is_standing and spot.with_track(one_way=opposite)


@_planter(FaultKind.TIMING)
def a_second_too_fast(spot):
    return spot.with_passage(arrive=spot.passage.arrive - 1)


@_planter(FaultKind.TIMING)
def a_second_too_slow(spot):
    return spot.with_passage(arrive=spot.passage.arrive + 1)


@_planter(FaultKind.TIMING)
def leaves_after_it_enters_the_next_track(spot):
    return not spot.is_last and spot.with_passage(leave=spot.passage.leave + 1)


@_planter(FaultKind.TIMING)
def starts_a_second_early(spot):
    begins = spot.is_first and spot.leg.enters_by is None
    return begins and spot.with_leg(entry=spot.passage.enter + 1)


@_planter(FaultKind.TIMING)
def moves_before_the_area_starts(spot):
    return spot.is_first and spot.with_area(start=spot.passage.enter + 1)


@_planter(FaultKind.STOP)
def stops_where_it_may_not(spot):
    stops = spot.passage.leave > spot.passage.arrive
    barred = not spot.area.may_stop(spot.leg, replace(spot.track, may_wait=False))
    return stops and barred and spot.with_track(may_wait=False)


# Conflicts, separation and closures


@_planter(FaultKind.CONFLICT)
def two_trains_enter_one_track_together(spot):
    passage, train = spot.next_user()
    if passage is None:
        return None
    sooner = spot.passage.enter - passage.enter
    movements = (_shifted(m, sooner) if m.train == train else m for m in spot.plan.movements)
    return spot.with_plan(movements=tuple(movements))


@_planter(FaultKind.CONFLICT)
def tail_still_there_for_the_next_train(spot):
    passage, _ = spot.next_user()
    if passage is None:
        return None
    tracks = [track for area in spot.corridor.areas.values() for track in area.tracks.values()]
    top_speed = max(max(track.speed, track.reverse_speed) for track in tracks)
    seconds = passage.enter - spot.passage.leave + 1
    return spot.with_leg(length=spot.leg.length + round(top_speed * KILOMETRE * seconds / HOUR))


@_planter(FaultKind.SEPARATION)
def follows_a_second_too_soon(spot):
    passage, _ = spot.next_user()
    if passage is None or spot.is_last:
        return None
    beyond = spot.area.tracks[spot.passages[spot.index + 1].track]
    if beyond.length < spot.leg.length:
        return None
    clear = spot.passage.leave + run_time(spot.leg, beyond, spot.leg.length)
    return spot.with_area(separation=passage.enter - clear + 1)


@_planter(FaultKind.CLOSURE)
def enters_a_second_before_a_closure_ends(spot):
    enter = spot.passage.enter
    return not spot.is_standing and spot.with_closure(enter - HOUR, enter + 1)


@_planter(FaultKind.CLOSURE)
def tail_on_a_closed_track(spot):
    leave = spot.passage.leave
    return not spot.is_standing and spot.with_closure(leave, leave + HOUR)


# Work and dwell


@_planter(FaultKind.WORK)
def work_left_undone(spot):
    return spot.passage.work and spot.with_passage(work=spot.passage.work[1:])


@_planter(FaultKind.WORK)
def work_done_twice(spot):
    return spot.passage.work and spot.with_passage(work=(*spot.passage.work, spot.passage.work[0]))


@_planter(FaultKind.WORK)
def work_a_second_short(spot):
    if not spot.passage.work:
        return None
    done = spot.passage.work[0]
    due = next(event for event in spot.leg.work if event.kind == done.kind)
    return spot.with_first_work(end=done.start + due.duration - 1)


@_planter(FaultKind.WORK)
def work_before_the_train_stops(spot):
    return spot.passage.work and spot.with_first_work(start=spot.passage.arrive - 1)


@_planter(FaultKind.WORK)
def work_after_the_train_leaves(spot):
    return spot.passage.work and spot.with_first_work(end=spot.passage.leave + 1)


@_planter(FaultKind.WORK)
def work_on_the_wrong_track(spot):
    elsewhere = (replace(each, tracks=each.tracks - {spot.track.id}) for each in spot.leg.work)
    return spot.passage.work and spot.with_leg(work=tuple(elsewhere))


@_planter(FaultKind.WORK)
def two_work_events_at_once(spot):
    lasting = [done for done in spot.passage.work if done.end > done.start]
    together = (replace(done, start=spot.passage.arrive) for done in spot.passage.work)
    return len(lasting) > 1 and spot.with_passage(work=tuple(together))


@_planter(FaultKind.WORK)
def work_not_asked_for(spot):
    spare = sorted(set(WorkKind) - {event.kind for event in spot.leg.work})
    if not spare:
        return None
    extra = WorkDone(kind=spare[0], start=spot.passage.leave, end=spot.passage.leave)
    return spot.with_passage(work=(*spot.passage.work, extra))


@_planter(FaultKind.DWELL)
def dwell_a_second_short(spot):
    return spot.with_leg(min_dwell=max(each.leave - each.arrive for each in spot.passages) + 1)


# Boundaries and line-ups


@_planter(FaultKind.BOUNDARY)
def sides_a_second_apart(spot):
    return spot.leg.enters_by and spot.with_movements(_shifted(spot.movement, 1))


@_planter(FaultKind.BOUNDARY)
def sides_on_different_tracks(spot):
    if not (spot.is_first and spot.leg.enters_by):
        return None
    node = spot.track.near_end(spot.leg.direction)
    return spot.with_area(nodes=with_gate(spot.area, node, spot.leg.enters_by, STRANGER).nodes)


def _with_crossing(spot, change):
    """Puts what `change` makes of the crossing by which the train leaves in its place."""
    crossings = list(spot.plan.crossings)
    for index, crossing in enumerate(crossings):
        if (crossing.train, crossing.from_area) == (spot.leg.train, spot.area.id):
            crossings[index : index + 1] = change(crossing)
            return spot.with_plan(crossings=tuple(crossings))
    return None


@_planter(FaultKind.LINEUP)
def crossing_not_listed(spot):
    return _with_crossing(spot, lambda crossing: [])


@_planter(FaultKind.LINEUP)
def crossing_listed_twice(spot):
    return _with_crossing(spot, lambda crossing: [crossing, crossing])


@_planter(FaultKind.LINEUP)
def crossing_listed_a_second_late(spot):
    return _with_crossing(spot, lambda crossing: [replace(crossing, time=crossing.time + 1)])


@_planter(FaultKind.LINEUP)
def crossing_listed_on_another_track(spot):
    return _with_crossing(spot, lambda crossing: [replace(crossing, track=STRANGER)])
