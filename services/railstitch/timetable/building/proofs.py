"""Services that cannot all run, and narrowing them to those that matter."""

from collections.abc import Callable
from typing import NamedTuple, TypeVar

from railstitch.engine.exact.watch import Watch
from railstitch.timetable.building.day import Day
from railstitch.timetable.building.group import fit
from railstitch.timetable.building.meetings import worst_first
from railstitch.timetable.building.runs import Placement
from railstitch.timetable.building.shapes import Place
from railstitch.timetable.building.sheet import Sheet

Item = TypeVar("Item")


class Proof(NamedTuple):
    """These services cannot all keep the rules of these places."""

    services: list[str]
    places: list[Place]
    smallest: bool


def rough_proof(day: Day, names: list[str]) -> Proof:
    """For services that are known not to run together."""
    return Proof(names, worst_first(day, names, _places_of(day.part(names))), smallest=False)


def proof_on_the_lines(
    sheet: Sheet, name: str, reach: int, watch: Watch, seed: int
) -> Proof | None:
    """Whether it cannot run with its placed rivals, their rivals, and so on for `reach` steps."""
    day, names = sheet.day, {name: None}
    for _ in range(reach):
        names |= {other: None for each in names for other in _nearest_first(sheet, each)}
    lines = Sheet(day.part(names).without_stands())
    near = {each: Placement(sheet.placed[each].times, {}) for each in names if each != name}
    outcome = fit(lines, list(names), near, watch, seed)
    return rough_proof(day, list(names)) if outcome.placements is None and outcome.proven else None


def _nearest_first(sheet: Sheet, name: str) -> list[str]:
    """Its placed rivals, by the seconds to spare between them. Those too close have under none."""
    times = sheet.placed[name].times if name in sheet.placed else sheet.day.runs[name].wanted
    spare = {}
    for other, separations in sheet.day.rivals(name).items():
        if separations and (its := sheet.placed.get(other)):
            gaps = ((its.times[each.other_stage] - times[each.stage], each) for each in separations)
            spare[other] = min(max(each.ahead - gap, gap - each.behind) for gap, each in gaps)
    return sorted(spare, key=spare.__getitem__)


def with_fewest_services(day: Day, proof: Proof, watch: Watch, seed: int) -> Proof:
    """As far as time allows. Most clashes are on the lines, which are quick to try alone."""
    chunks, lines = [proof.services], day.part(proof.services).without_stands()
    if _fails(lines, watch, seed):
        on_lines = _needed(chunks, lambda some: _fails(lines.part(some), watch, seed))
        chunks = [[name] for name in on_lines]
    needed = _needed(chunks, lambda some: _fails(day.part(some), watch, seed))
    smallest = not watch.is_over()
    return rough_proof(day, needed)._replace(smallest=smallest)


def with_fewest_places(day: Day, proof: Proof, watch: Watch, seed: int) -> Proof:
    def fails(some: list[Place]) -> bool:
        return not watch.is_over() and _fails(day.part(proof.services, set(some)), watch, seed)

    return proof._replace(places=_needed([proof.places], fails))


def _fails(day: Day, watch: Watch, seed: int) -> bool:
    if watch.is_over():
        return False
    outcome = fit(Sheet(day), list(day.runs), {}, watch, seed)
    return outcome.placements is None and outcome.proven


def _places_of(day: Day) -> list[Place]:
    """Those where two of its services could meet, in the order that they come to them."""
    met: list[tuple[int, Place]] = []
    for name, run in day.runs.items():
        start, shape = run.wanted[0], run.shape
        others = [day.runs[other].shape.uses for other in day.rivals(name)]
        shared = (place for place in shape.uses if any(place in uses for uses in others))
        met += ((start + shape.uses[place][0].enter, place) for place in shared)
        met += ((start + stand.depart.offset + 1, stand.place) for stand in shape.stands.values())
        met += ((start, tie.place) for tie in day.ties[name])
    return list(dict.fromkeys(place for _, place in sorted(met)))


def _needed(chunks: list[list[Item]], fails: Callable[[list[Item]], bool]) -> list[Item]:
    """As few as still fail, such that each is needed. Later ones are the first to be dropped."""
    kept: list[Item] = []
    waiting = list(chunks)
    while waiting:
        chunk = waiting.pop()
        rest = [item for each in waiting for item in each] + kept
        if rest and fails(rest):
            continue
        if len(chunk) > 1:
            waiting += (chunk[: len(chunk) // 2], chunk[len(chunk) // 2 :])
        else:
            kept = chunk + kept
    return kept
