"""The central method: every area gives its problem away, and one engine plans them all."""

import asyncio
from collections.abc import Sequence

from railstitch.area.joining import Joined, join
from railstitch.area.limits import require_countable
from railstitch.area.obstacles import cut_from
from railstitch.engine.pieces import Piece
from railstitch.engine.problem import Problem
from railstitch.engine.result import Result
from railstitch.model.answers import Share
from railstitch.orchestrator.journeys import Journeys
from railstitch.orchestrator.run import Run, together


async def plan_centrally(run: Run) -> list[Share] | None:
    """Each area's share of the best plan, if there is one."""
    pieces = await together(link.disclose() for link in run.links)
    joined = await asyncio.to_thread(join_along, run.journeys, pieces)
    solving = asyncio.ensure_future(asyncio.to_thread(_solve, run, joined.problem))
    try:
        result = await asyncio.shield(solving)
    finally:
        run.clock.stop.set()
        await asyncio.wait([solving])
    run.bound, run.conflicts = result.bound, result.conflicts
    if result.schedule is None:
        run.is_infeasible = result.status == "infeasible"
        if result.obstacle is not None:
            run.obstacles = [cut_from(result.obstacle, joined.problem, always=run.is_infeasible)]
        return None
    schedules = joined.split(result.schedule)
    return await together(link.finish(schedules[link.area]) for link in run.links)


def join_along(journeys: Journeys, pieces: Sequence[Piece]) -> Joined:
    """One problem from the areas' pieces, given in the order of the chart."""
    names = journeys.chart.areas
    return join(
        dict(zip(names, pieces, strict=True)),
        [[(names[stage.area], stage.leg) for stage in each.stages] for each in journeys.all],
    )


def _solve(run: Run, problem: Problem) -> Result:
    from railstitch.engine.solve import solve  # numba is slow to import

    require_countable(problem, "the corridor")
    return solve(
        problem,
        time_limit=run.clock.left,
        seed=run.options.seed,
        exact=run.options.exact,
        on_better=lambda cost, _: run.found(cost),
        stop=run.clock.stop,
    )
