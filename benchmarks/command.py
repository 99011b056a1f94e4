"""What the benchmark commands share. Tables go to standard output, and all else to error."""

import argparse
import sys
from collections.abc import Callable
from typing import NoReturn

from railstitch.model.errors import InputError
from railstitch.model.outcome import LARGEST_SEED, LONGEST_TIME_LIMIT

_BAD_INPUT = 2
_INTERRUPTED = 130


def parser_for(name: str, description: str | None) -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog=f"python -m benchmarks.{name}",
        description=description,
        formatter_class=argparse.RawDescriptionHelpFormatter,
    )
    parser.add_argument(
        "--seeds", type=_seed, nargs="+", default=[0], metavar="N", help="one run each (default 0)"
    )
    return parser


def seconds(text: str) -> float:
    if not 0 < float(text) <= LONGEST_TIME_LIMIT:
        raise argparse.ArgumentTypeError(f"give seconds above 0, at most {LONGEST_TIME_LIMIT}")
    return float(text)


def count(text: str) -> int:
    if int(text) < 1:
        raise argparse.ArgumentTypeError("give a whole number above 0")
    return int(text)


def _seed(text: str) -> int:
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
