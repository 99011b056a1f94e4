"""Proving that a corridor has no plan, from cuts that hold for every plan of their areas."""

from collections.abc import Iterator

from railstitch.model.answers import Precedence
from railstitch.model.outcome import Cut, Reason
from railstitch.orchestrator.journeys import Journey, Journeys
from railstitch.orchestrator.run import Run, together

_SHARE_OF_TIME = 0.5


async def prove_impasse(run: Run) -> list[Cut]:
    """An area that has no plan whatever its neighbours do, or two trains that face each other
    across a boundary, each of which must be out of its area before the other can come in."""
    facing = list(_facing(run.journeys))
    suspects: list[list[Precedence]] = [[] for _ in run.links]
    for pair in facing:
        for area, precedence in _precedences(*pair):
            suspects[area].append(precedence)
    seconds = _SHARE_OF_TIME * run.clock.left
    proofs = await together(
        link.prove(own, seconds) for link, own in zip(run.links, suspects, strict=True)
    )
    cuts = [each.no_plan for each in proofs if each.no_plan is not None]
    for one, other in facing:
        if all(each in proofs[area].precedences for area, each in _precedences(one, other)):
            boundary = run.journeys.chart.boundaries[one.stages[1].outline.enters_by or ""]
            cuts.append(
                Cut(
                    reason=Reason.SINGLE_TRACK,
                    trains=(one.train, other.train),
                    areas=(),
                    place=f"the boundary {boundary.name}, between {' and '.join(boundary.areas)}",
                    always=True,
                )
            )
    return cuts


def _facing(journeys: Journeys) -> Iterator[tuple[Journey, Journey]]:
    """Standing trains that are each bound for the other's area."""
    heading: dict[tuple[int, int], list[Journey]] = {}
    for journey in journeys.all:
        if journey.is_standing and len(journey.stages) > 1:
            here, there = journey.stages[0].area, journey.stages[1].area
            yield from ((other, journey) for other in heading.get((there, here), ()))
            heading.setdefault((here, there), []).append(journey)


def _precedences(one: Journey, other: Journey) -> Iterator[tuple[int, Precedence]]:
    for standing, visitor in ((one, other), (other, one)):
        yield standing.stages[0].area, Precedence(standing.stages[0].leg, visitor.stages[1].leg)
