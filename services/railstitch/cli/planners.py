"""Where a run is planned: in this process, in an embedded cluster, or by a running server."""

import time
from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path

from railstitch.checks.verdict import UnsafePlanError
from railstitch.cli.inputs import Input
from railstitch.cli.progress import showing_progress
from railstitch.cli.screen import say
from railstitch.cli.status import bad_input
from railstitch.engine.warmup import is_compiled, warm_up
from railstitch.formats.corridor import write_corridor
from railstitch.model.area import AreaKind
from railstitch.model.corridor import Corridor
from railstitch.model.displib import Displib
from railstitch.model.figures import counted
from railstitch.model.outcome import Method, Options, Outcome
from railstitch.runtime.client import Remote, orchestrator_at
from railstitch.runtime.cluster import start_cluster
from railstitch.runtime.errors import ServiceError
from railstitch.runtime.processes import Processes, kept_processes
from railstitch.runtime.threads import abandonable, stoppable


async def plan(
    source: Input,
    folder: Path | None,
    options: Options,
    areas: int | None,
    server: Remote | None,
    planners: Mapping[str, str],
) -> Outcome:
    """`folder` holds a corridor just as it is to be planned, if any folder does.

    `planners` are the addresses of the desks' own, by territory.
    """
    try:
        if isinstance(source, Corridor):
            return await _plan_corridor(source, folder, options, server, planners)
        if server is not None:
            cause = "a server plans the corridor that it has loaded, not a DISPLIB problem."
            raise bad_input("--server", f"{cause} Leave the flag out.")
        return await _plan_displib(source, options, areas or 1)
    except UnsafePlanError as error:
        raise ServiceError(f"The plan fails the check, so it is not written:\n{error}") from None


async def _plan_corridor(
    corridor: Corridor,
    folder: Path | None,
    options: Options,
    server: Remote | None,
    planners: Mapping[str, str],
) -> Outcome:
    if server is not None:
        return await _on_server(corridor, server, options)
    if len(corridor.areas) == 1 and not planners:
        return await _one_area_here(corridor, options)
    await compile_once()
    with kept_processes() as processes:
        if folder is None:
            folder = processes.folder / "corridor"
            write_corridor(corridor, folder)
        kinds = {area.id: area.kind for area in corridor.areas.values()}
        return await _in_cluster(processes, folder, kinds, options, planners)


async def _plan_displib(problem: Displib, options: Options, areas: int) -> Outcome:
    from railstitch.area.displib.cutting import cut
    from railstitch.formats.displib_parts import write_parts

    if areas == 1:
        return await _displib_here(problem, options)
    cutting = await abandonable(lambda: cut(problem, areas))
    made = len(cutting.chart.areas)
    if made < areas:
        say(f"This layout allows only {counted(made, 'area')}, not {areas}.")
    if made == 1:
        return await _displib_here(problem, options)
    await compile_once()
    with kept_processes() as processes:
        folder = processes.folder / "corridor"
        write_parts(cutting.chart, cutting.parts, folder)
        kinds = dict.fromkeys(cutting.chart.areas, AreaKind.TERRITORY)
        return await _in_cluster(processes, folder, kinds, options, {})


async def _displib_here(problem: Displib, options: Options) -> Outcome:
    from railstitch.area.alone import plan_displib

    await _load_kernel()
    with showing_progress(options.time_limit) as report:
        return await stoppable(lambda stop: plan_displib(problem, options, report, stop))


async def _one_area_here(corridor: Corridor, options: Options) -> Outcome:
    from railstitch.area.endpoint import Endpoint
    from railstitch.area.railway.source import RailwaySource
    from railstitch.orchestrator.planning import plan_corridor

    (area,) = corridor.areas.values()
    endpoint = Endpoint(RailwaySource(area))
    await _load_kernel()
    with showing_progress(options.time_limit) as report:
        outcome = await plan_corridor(
            corridor.chart,
            lambda _area, request: endpoint.answer(request),
            replace(options, method=Method.CENTRAL),
            report,
        )
    return replace(outcome, method=options.method)


async def _in_cluster(
    processes: Processes,
    folder: Path,
    kinds: Mapping[str, AreaKind],
    options: Options,
    planners: Mapping[str, str],
) -> Outcome:
    say(f"Starting NATS, the orchestrator and {counted(len(kinds), 'area service')}.")
    began = time.monotonic()
    cluster = await start_cluster(processes, folder, kinds, planners=planners)
    say(f"Ready after {time.monotonic() - began:.1f} s.")
    try:
        async with orchestrator_at(cluster.orchestrator) as orchestrator:
            with showing_progress(options.time_limit) as report:
                return await orchestrator.plan(options, report)
    except ServiceError as error:
        # The logs go with the cluster, so what they say must be shown now.
        trouble = await processes.trouble()
        headline = "A process ended during the run:" if processes.have_failed() else str(error)
        raise ServiceError("\n".join([headline, *trouble])) from None


async def _on_server(corridor: Corridor, server: Remote, options: Options) -> Outcome:
    async with orchestrator_at(server.address, server.identity) as orchestrator:
        served = await orchestrator.areas()
        if set(served) != set(corridor.areas):
            cause = f"{server.address} plans another corridor, with the areas {', '.join(served)}."
            raise bad_input("--server", f"{cause} Give that corridor's folder as the input.")
        with showing_progress(options.time_limit) as report:
            return await orchestrator.plan(options, report)


async def compile_once() -> None:
    """Once, here, or else every service would do it for itself."""
    if not is_compiled():
        await _load_kernel()


async def _load_kernel() -> None:
    if not is_compiled():
        say("Compiling the search for this machine. This happens once, and takes a minute or two.")
    await abandonable(warm_up)
