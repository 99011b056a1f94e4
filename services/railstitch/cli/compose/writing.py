"""From a corridor's folder to its compose file."""

import os
import time
from pathlib import Path

from railstitch.cli.compose.document import FIRST_LINE, compose_file
from railstitch.cli.compose.stack import CONSOLE, Stack
from railstitch.cli.screen import say
from railstitch.cli.status import bad_input, writing_to
from railstitch.formats.corridor import read_corridor
from railstitch.formats.files import write_whole
from railstitch.formats.folder.opening import table_files
from railstitch.formats.folder.schema import BOUNDARIES, CLASSES, CORRIDOR
from railstitch.formats.times import local_text
from railstitch.model.corridor import Corridor
from railstitch.model.live import OVERDUE
from railstitch.runtime.addresses import LARGEST_PORT
from railstitch.runtime.live.clock import ClockKind


def write_compose_file(
    folder: Path,
    out: Path,
    *,
    clock: ClockKind,
    nats_nodes: int,
    port: int,
    image: str | None,
    checkout: Path | None,
) -> None:
    corridor = read_corridor(folder)
    if checkout is not None and not os.path.isfile(checkout / "deploy/Dockerfile"):  # noqa: PTH113
        raise bad_input(checkout, "it has no deploy/Dockerfile. Give a checkout of Railstitch.")
    tables = (path.name for file in (BOUNDARIES, CLASSES) for path in table_files(folder, file))
    stack = Stack(
        corridor=_seen_from(out, folder),
        chart_files=(CORRIDOR.name, *tables),
        areas={area: corridor.areas[area].kind for area in corridor.chart.areas},
        clock=clock,
        nats_nodes=nats_nodes,
        first_port=port,
        image=image,
        checkout=None if checkout is None else _seen_from(out, checkout),
    )
    if max(stack.ports.values()) > LARGEST_PORT:
        cause = f"the services need {len(stack.ports)} ports in a row. Give a lower first one."
        raise bad_input("--port", cause)
    with writing_to(out):
        _refuse_to_overwrite(out)
        write_whole(out, compose_file(stack))
    _announce(stack, corridor, out)


def _seen_from(out: Path, folder: Path) -> str:
    """Relative, so that the file and the corridor can be moved together."""
    path = Path(os.path.relpath(folder.resolve(), out.parent.resolve())).as_posix()
    return path if path.partition("/")[0] in (".", "..") else f"./{path}"


def _refuse_to_overwrite(out: Path) -> None:
    if out.is_dir():
        raise bad_input(out, f"this is a folder. Name a file, such as {out}/docker-compose.yml.")
    if out.exists() and not (out.is_file() and out.read_bytes().startswith(FIRST_LINE.encode())):
        raise bad_input(out, "this command did not write it. Remove it, or give another --out.")


def _announce(stack: Stack, corridor: Corridor, out: Path) -> None:
    width = max(map(len, stack.ports))
    say(f"Wrote {out}. Its services will take calls at:")
    for name, port in stack.ports.items():
        say(f"  {name:<{width}}  {'https://' if name == CONSOLE else ''}127.0.0.1:{port}")
    start = min(area.start for area in corridor.areas.values())
    if stack.clock is ClockKind.WALL and time.time() - start > OVERDUE:
        say(
            f"The corridor starts at {local_text(start, corridor.chart.time_zone)}, so by the wall "
            "clock its first trains have run. For a replay or a demo, give --clock reports."
        )
