"""The classic method's three phases, in order."""

from railstitch.model.answers import Share, Shelved
from railstitch.orchestrator.classic.bisection import tighten
from railstitch.orchestrator.classic.lineups import LineUps
from railstitch.orchestrator.classic.link import PlannerFailedError
from railstitch.orchestrator.classic.preprocessing import PreProcessing
from railstitch.orchestrator.classic.stitching import Stitching
from railstitch.orchestrator.impasse import prove_impasse
from railstitch.orchestrator.link import Link
from railstitch.orchestrator.run import Run, together

_TRIES_BEFORE_PROOF = 3


async def plan_classically(run: Run) -> list[Share] | None:
    """Each area's share of a matched plan, if one is found."""
    lineups = LineUps(run)
    preprocessing = PreProcessing(lineups)
    if not await preprocessing.plan_alone():
        await _prove(run)
        return None
    await preprocessing.sweep()
    stitching = Stitching(lineups)
    while not await stitching.attempt():
        if run.clock.is_up or (stitching.tries == _TRIES_BEFORE_PROOF and await _prove(run)):
            return None
    best = await _shelve(run)
    run.found(_cost(best))
    try:
        await tighten(lineups)
        if await _settle(lineups) and _cost(tightened := await _shelve(run)) <= _cost(best):
            best = tightened
            run.found(_cost(best))
    except PlannerFailedError as error:
        run.note(f"The stitched plan is left as it was: {error}")
    return await together(map(Link.take, run.links, best))


async def _settle(lineups: LineUps) -> bool:
    """Have each territory plan on the final line-ups. False if one does not keep them."""
    replies = await together(map(lineups.plan, lineups.territories))
    return not any(
        reply.cut or lineups.moved(lineups.heard(area, reply))
        for area, reply in zip(lineups.territories, replies, strict=True)
    )


async def _shelve(run: Run) -> list[Shelved]:
    return await together(link.shelve_classic() for link in run.links)


def _cost(shares: list[Shelved]) -> int:
    return sum(share.cost for share in shares)


async def _prove(run: Run) -> bool:
    if proof := await prove_impasse(run):
        run.obstacles, run.is_infeasible = proof, True
    return run.is_infeasible
