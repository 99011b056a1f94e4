"""Rebuild Western Railway's suburban day, link its rakes and give its termini their platforms.

The data has no lines, headways or platforms, so the output begins with what is assumed. It lists
the untidy rows, and each service that could not be placed.
"""

import argparse
from collections.abc import Iterator, Sequence
from contextlib import nullcontext
from pathlib import Path

from benchmarks import command
from benchmarks.mumbai import assumptions, building, fleet
from benchmarks.mumbai.published import Published, read_published
from benchmarks.mumbai.railway import as_published, day_to_build
from benchmarks.tables import footnote
from railstitch.formats.files import whole_folder
from railstitch.formats.suburban.folder import write_timetable
from railstitch.timetable.building.builder import build

CREDIT = (
    "Data: Western Railway's timetable of 12 October 2024, from ar-in0/railways-simulator-IITB, "
    "and its rake links, from ar-in0/Gardi."
)
DATA = Path(__file__).resolve().parents[3] / "shared" / "data" / "mumbai"
TIME_LIMIT = 28.0


def main(argv: Sequence[str] | None = None) -> int:
    arguments = _arguments(argv)
    published = read_published(arguments.folder)
    with whole_folder(arguments.out) if arguments.out else nullcontext() as folder:
        for section in _sections(published, arguments, folder):
            print(section, end="\n\n", flush=True)
    print(CREDIT, footnote([arguments.seed]))
    return 0


def _sections(
    published: Published, arguments: argparse.Namespace, folder: Path | None
) -> Iterator[str]:
    day = day_to_build(published, arguments.headway)
    printed = as_published(day, published)
    yield from _untidy(published)
    yield "Assumed:\n\n" + "\n".join(f"- {each}" for each in assumptions.stated(arguments.headway))
    yield building.difficulty(day, published)
    if arguments.real_turns:
        day = fleet.with_real_turns(day, published)
        yield f"Fixed links: {sum(bool(each.next_service) for each in day.services.values()):,}."
    built = build(day, time_limit=arguments.time_limit, seed=arguments.seed)
    yield building.outcome(built, published)
    yield from building.left_out(built)
    links_table, links = fleet.linking(built.timetable, printed, published)
    yield links_table
    yield from fleet.real_link_faults(printed, published)
    yield fleet.platforms(links.timetable)
    if folder:
        write_timetable(built.timetable, folder)


def _untidy(published: Published) -> Iterator[str]:
    yield f"Of {published.listed:,} services, {len(published.trips):,} can be used."
    if findings := published.untidy.items():
        yield "\n".join(f"- {len(ids)}, {what} ({', '.join(ids)})" for what, ids in findings)


def _arguments(argv: Sequence[str] | None) -> argparse.Namespace:
    parser = argparse.ArgumentParser(
        prog="python -m benchmarks.mumbai",
        description=__doc__,
        formatter_class=argparse.RawDescriptionHelpFormatter,
    )
    add, usual = parser.add_argument, "default %(default)g"
    add("folder", type=Path, nargs="?", default=DATA, help="default ../shared/data/mumbai")
    add("--time-limit", type=command.seconds, default=TIME_LIMIT, metavar="S", help=usual)
    add("--seed", type=command.seed, default=0, metavar="N", help=usual)
    add("--headway", type=command.count, default=assumptions.HEADWAY, metavar="S", help=usual)
    add("--real-turns", action="store_true", help="build with the railway's turns as fixed links")
    add("--out", type=Path, metavar="DIR", help="write the day as a new timetable folder")
    return parser.parse_args(argv)


if __name__ == "__main__":
    command.run(main)
