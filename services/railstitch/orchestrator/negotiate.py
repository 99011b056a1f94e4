"""The negotiate method: the areas keep their layouts, and exchange boundary times and cuts."""

from railstitch.model.answers import Share
from railstitch.orchestrator.building import Builder
from railstitch.orchestrator.impasse import prove_impasse
from railstitch.orchestrator.improving import Improver
from railstitch.orchestrator.link import Link
from railstitch.orchestrator.master.turns import Turns
from railstitch.orchestrator.matching import Matching
from railstitch.orchestrator.run import Run, together
from railstitch.orchestrator.table import Table

_ALONE_SHARE = 0.25
_LONGEST_ALONE = 2.0
_ATTEMPTS_BEFORE_PROOF = 3


async def negotiate(run: Run) -> list[Share] | None:
    """Each area's share of the best matched plan, if there is one."""
    table, turns = Table(run), Turns(run)
    has_plan = await _first_plan(run, table, turns)
    if has_plan:
        table.call_it_best()
        if run.options.exact:
            await turns.improve_and_prove(lambda: Improver(run, table).improve())
        else:
            await Improver(run, table).improve()
        await table.flush()
    if turns.shares is not None:
        return await together(map(Link.take, run.links, turns.shares))
    return await together(link.finish() for link in run.links) if has_plan else None


async def _first_plan(run: Run, table: Table, turns: Turns) -> bool:
    """Whether the table has a plan. If not, the master may have one."""
    matching, builder = Matching(run), Builder(run, table)
    seconds = min(_LONGEST_ALONE, _ALONE_SHARE * run.clock.left)
    if await matching.match(await together(link.plan_alone(seconds) for link in run.links)):
        run.mismatches_left = matching.crossings_withdrawn
        if await builder.complete(matching.sides, matching.withdrawn):
            return True
    attempts, proof_after = 0, _ATTEMPTS_BEFORE_PROOF if matching.all_planned_alone else 1
    while not run.clock.is_up and not run.is_infeasible and turns.shares is None:
        if await builder.start_afresh():
            return True
        run.obstacles = (
            list(dict.fromkeys(cut for cut, _ in builder.stuck.values())) or run.obstacles
        )
        attempts += 1
        if attempts == proof_after and (proof := await prove_impasse(run)):
            run.obstacles, run.is_infeasible = proof, True
        elif attempts >= proof_after and run.options.exact:
            await turns.without_a_plan()
    return False
