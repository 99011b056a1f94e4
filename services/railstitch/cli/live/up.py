"""`railstitch up`: a live corridor on one machine."""

import os
import time
from collections.abc import AsyncIterator, Mapping
from contextlib import ExitStack, asynccontextmanager
from pathlib import Path
from types import MappingProxyType

from railstitch.cli.planners import compile_once
from railstitch.cli.screen import complain, print_json, say, screen
from railstitch.cli.status import bad_input, writing_to
from railstitch.formats.corridor import read_corridor
from railstitch.formats.mistakes import listed, quoted
from railstitch.formats.times import local_text
from railstitch.model.corridor import Corridor
from railstitch.model.figures import counted
from railstitch.model.units import HOUR
from railstitch.runtime.addresses import USUAL_CORRIDOR
from railstitch.runtime.cluster import LOOPBACK, console_command, jetstream_command, serve_command
from railstitch.runtime.data_folder import (
    Site,
    locked,
    port_of,
    ports_and_one_more,
    read_site,
    write_site,
)
from railstitch.runtime.processes import kept_processes
from railstitch.runtime.supervising import Job, Supervisor

_ABOUT_NOW = 12 * HOUR


async def run_up(
    folder: Path, data: Path, port: int | None, clock: str | None, settings: Mapping[str, object]
) -> None:
    """Until it is cancelled."""
    corridor = read_corridor(folder)
    is_new = read_site(data) is None
    everything = running(corridor, folder, data, port, clock, settings, with_console=True)
    async with everything as (site, supervisor):
        if screen.is_for_json:
            _print_addresses(site)
        else:
            _announce(corridor, site, data, is_new)
        await supervisor.keep_running(lambda line: complain(line[0].upper() + line[1:]))


@asynccontextmanager
async def running(
    corridor: Corridor,
    folder: Path,
    data: Path,
    port: int | None = None,
    clock: str | None = None,
    settings: Mapping[str, object] = MappingProxyType({}),
    *,
    with_console: bool = False,
) -> AsyncIterator[tuple[Site, Supervisor]]:
    """Every service is ready on entering, and has ended on leaving.

    `settings` are flags of `serve` by name, for whichever services take them.
    """
    given = {"corridor": USUAL_CORRIDOR, "replicas": 1, **settings}
    environment = os.environ | {f"RAILSTITCH_{name.upper()}": str(v) for name, v in given.items()}
    with ExitStack() as stack:
        with writing_to(data):
            lock = stack.enter_context(locked(data))
            site = _site(corridor, folder, data, port, clock)
            write_site(data, site)
            nats, services = _jobs(corridor, site, data)
        if with_console:
            services.append(_console_job(site, data))
        await compile_once()
        processes = stack.enter_context(kept_processes(environment=environment, holding=[lock]))
        supervisor = Supervisor(processes)
        try:
            await supervisor.start(nats, services)
            yield site, supervisor
        finally:
            await supervisor.stop()


def _site(
    corridor: Corridor, folder: Path, data: Path, port: int | None, clock: str | None
) -> Site:
    chart, start = corridor.chart, min(area.start for area in corridor.areas.values())
    if (before := read_site(data)) is not None:
        _refuse_another(before, corridor, start, clock, data)
        clock, port = before.clock, before.first_port if port is None else port
    chief, *desks, nats, console = ports_and_one_more(len(chart.areas) + 2, port)
    return Site(
        corridor=chart.name,
        folder=str(folder.absolute()),
        start=start,
        clock=clock or ("wall" if abs(time.time() - start) <= _ABOUT_NOW else "reports"),
        nats=f"nats://{LOOPBACK}:{nats}",
        orchestrator=f"{LOOPBACK}:{chief}",
        areas={area: f"{LOOPBACK}:{each}" for area, each in zip(chart.areas, desks, strict=True)},
        console=f"{LOOPBACK}:{console}",
    )


def _refuse_another(
    site: Site, corridor: Corridor, start: int, clock: str | None, data: Path
) -> None:
    chart = corridor.chart
    if (site.corridor, set(site.areas), site.start) != (chart.name, set(chart.areas), start):
        raise bad_input(
            data,
            f"it belongs to another corridor: {quoted(site.corridor)}, with the areas "
            f"{listed(site.areas)}, from {local_text(site.start, chart.time_zone)}. "
            "Give a new folder for the data.",
        )
    if clock not in (None, site.clock):
        cause = (
            f"{data} has run by the {site.clock} clock. Leave the flag out, or give a new folder."
        )
        raise bad_input("--clock", cause)


def _jobs(corridor: Corridor, site: Site, data: Path) -> tuple[Job, list[Job]]:
    folder, logs = Path(site.folder), data / "logs"

    def service(title: str, log: str, kind: str, home: Path, address: str) -> Job:
        live = ("--live", "--clock", site.clock)
        return Job(title, serve_command(kind, home, site.nats, port_of(address), *live), logs / log)

    desks = [
        service(f"area {area}", f"area-{area}.log", corridor.areas[area].kind, folder / area, at)
        for area, at in site.areas.items()
    ]
    chief = service(
        "the orchestrator", "orchestrator.log", "orchestrator", folder, site.orchestrator
    )
    nats = jetstream_command(data / "nats", port_of(site.nats))
    return Job("the NATS server", nats, logs / "nats.log"), [*desks, chief]


def _console_job(site: Site, data: Path) -> Job:
    command = console_command(Path(site.folder), site.console, site.orchestrator, site.areas)
    return Job("the console", command, data / "logs" / "console.log")


def _print_addresses(site: Site) -> None:
    print_json(
        {
            "corridor": site.corridor,
            "clock": site.clock,
            "orchestrator": site.orchestrator,
            "areas": dict(site.areas),
            "nats": site.nats,
            "console": f"http://{site.console}",
        }
    )


def _announce(corridor: Corridor, site: Site, data: Path, is_new: bool) -> None:
    start = local_text(site.start, corridor.chart.time_zone)
    places = {
        "orchestrator": site.orchestrator,
        **{f"area {area}": address for area, address in site.areas.items()},
        "NATS": site.nats,
    }
    width = max(map(len, places))
    say(f"{site.corridor} is live, with {counted(len(site.areas), 'area')}.", style="bold")
    say(*(f"  {name:<{width}}  {address}" for name, address in places.items()))
    if site.clock == "wall":
        say("The clock is `wall`: the railway's time is this machine's.")
    else:
        say(f"The clock is `reports`: it began at {start}, and only reports move it on.")
    say(
        f"Events, plans and logs {'go to' if is_new else 'carry on from those in'} {data}.",
        f"The console is at http://{site.console}",
        "In another terminal, try:",
        f"  railstitch chief plan --data {data}",
        f"  railstitch desk plan --data {data} --area {next(iter(site.areas))}",
        f"  railstitch replay --data {data}",
        "Ctrl-C stops it all.",
    )
