"""The classic method's three phases, in order."""

from railstitch.model.answers import Share
from railstitch.orchestrator.classic.bisection import tighten
from railstitch.orchestrator.classic.lineups import LineUps
from railstitch.orchestrator.classic.preprocessing import PreProcessing
from railstitch.orchestrator.classic.stitching import Stitching
from railstitch.orchestrator.impasse import prove_impasse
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
    stitched = await _shares(lineups)
    run.found(_cost(stitched))
    await tighten(lineups)
    if await _settle(lineups):
        tightened = await _shares(lineups)
        if _cost(tightened) <= _cost(stitched):
            run.found(_cost(tightened))
            return tightened
    return stitched


async def _settle(lineups: LineUps) -> bool:
    """Have each territory plan on the final line-ups. False if one does not keep them."""
    replies = await together(map(lineups.plan, lineups.territories))
    return not any(
        reply.cut or lineups.moved(lineups.heard(area, reply))
        for area, reply in zip(lineups.territories, replies, strict=True)
    )


async def _shares(lineups: LineUps) -> list[Share]:
    return await together(link.finish() for link in lineups.links)


def _cost(shares: list[Share]) -> int:
    return sum(share.cost for share in shares)


async def _prove(run: Run) -> bool:
    if proof := await prove_impasse(run):
        run.obstacles, run.is_infeasible = proof, True
    return run.is_infeasible
