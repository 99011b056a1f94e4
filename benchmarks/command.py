"""What the benchmark commands share. Tables go to standard output, and all else to error."""

import argparse
import sys
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import NoReturn

from railstitch.model.errors import InputError
from railstitch.model.outcome import LARGEST_SEED, LONGEST_TIME_LIMIT

_BAD_INPUT = 2
_INTERRUPTED = 130


def parser_for(name: str, description: str | None, runs: int = 1) -> argparse.ArgumentParser:
    """Unless --seeds is given there are so many `runs`, with seeds from 0."""
    parser = argparse.ArgumentParser(
        prog=f"python -m benchmarks.{name}",
        description=description,
        formatter_class=argparse.RawDescriptionHelpFormatter,
    )
    parser.add_argument(
        "--seeds",
        type=seed,
        nargs="+",
        default=list(range(runs)),
        metavar="N",
        help=f"one run each (default 0{f' to {runs - 1}' if runs > 1 else ''})",
    )
    return parser


def parse_resumable(
    parser: argparse.ArgumentParser, argv: Sequence[str] | None
) -> argparse.Namespace:
    """Adds the flags of a command that keeps its runs in a file, and reads the arguments."""
    add = parser.add_argument
    add(
        "--json",
        type=Path,
        metavar="FILE",
        help="add each run to this JSON-lines file, skip those that it has, and print them all",
    )
    add("--tables-only", action="store_true", help="run nothing, and print what --json holds")
    add(
        "--checker",
        type=Path,
        metavar="PATH",
        help="also run `PATH PROBLEM SOLUTION` on each DISPLIB plan, which must exit with 0",
    )
    arguments = parser.parse_args(argv)
    if arguments.tables_only and arguments.json is None:
        parser.error("--tables-only needs --json")
    if arguments.checker is not None and not arguments.checker.is_file():
        parser.error(f"--checker: there is no file {arguments.checker}")
    return arguments


def seconds(text: str) -> float:
    if not 0 < float(text) <= LONGEST_TIME_LIMIT:
        raise argparse.ArgumentTypeError(f"give seconds above 0, at most {LONGEST_TIME_LIMIT}")
    return float(text)


def count(text: str) -> int:
    if int(text) < 1:
        raise argparse.ArgumentTypeError("give a whole number above 0")
    return int(text)


def seed(text: str) -> int:
    if not 0 <= int(text) <= LARGEST_SEED:
        raise argparse.ArgumentTypeError(f"give a whole number from 0 to {LARGEST_SEED}")
    return int(text)


def some_of(*names: str) -> Callable[[str], list[str]]:
    def chosen(text: str) -> list[str]:
        if not set(text.split(",")) <= set(names):
            raise argparse.ArgumentTypeError(f"give some of {','.join(names)}")
        return list(dict.fromkeys(text.split(",")))

    return chosen


def note(text: str) -> None:
    print(text, file=sys.stderr, flush=True)


def run(main: Callable[[], int]) -> NoReturn:
    try:
        sys.exit(main())
    except (InputError, OSError) as error:
        note(str(error))
        sys.exit(_BAD_INPUT)
    except KeyboardInterrupt:
        sys.exit(_INTERRUPTED)
