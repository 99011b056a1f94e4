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
        names |= {
            other: None for each in names for other in day.rivals(each) if other in sheet.placed
        }
    lines = Sheet(day.part(names).without_stands())
    near = {each: Placement(sheet.placed[each].times, {}) for each in names if each != name}
    outcome = fit(lines, list(names), near, watch, seed)
    return rough_proof(day, list(names)) if outcome.placements is None and outcome.proven else None


def narrowed(day: Day, proof: Proof, watch: Watch, seed: int) -> Proof:
    """As far as time allows. Most clashes are on the lines, which are quick to try alone."""

    def fails(part: Day) -> bool:
        if watch.is_over():
            return False
        outcome = fit(Sheet(part), list(part.runs), {}, watch, seed)
        return outcome.placements is None and outcome.proven

    if not proof.smallest:
        chunks, lines = [proof.services], day.part(proof.services).without_stands()
        if fails(lines):
            chunks = [[name] for name in _needed(chunks, lambda some: fails(lines.part(some)))]
        needed = _needed(chunks, lambda some: fails(day.part(some)))
        proof = rough_proof(day, needed)._replace(smallest=not watch.is_over())
    places = _needed([proof.places], lambda some: fails(day.part(proof.services, set(some))))
    return proof._replace(places=places)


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
