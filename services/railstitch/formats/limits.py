"""How much of each kind of file is read. All are far above real use; docs/files.md states them."""

from pathlib import Path

from railstitch.formats.mistakes import refusal
from railstitch.model.errors import InputError

MEGABYTE = 1 << 20

LARGEST_FILE = 256 * MEGABYTE
"""Packed or unpacked. The largest DISPLIB instances are a few megabytes."""
MOST_JSON_VALUES = 10_000_000

LARGEST_SETTINGS = MEGABYTE
DEEPEST_SETTING = 32

LARGEST_TABLE = 64 * MEGABYTE
"""For a workbook, all of its parts unpacked."""
MOST_ROWS = 1_048_576
MOST_COLUMNS = 16_384
"""Rows and columns as in a spreadsheet."""
MOST_CELLS = 20_000_000
LARGEST_GRID = f"{MOST_ROWS:,} rows or {MOST_CELLS:,} cells"
LONGEST_LINE = MEGABYTE
MOST_FAULTY_ROWS = 1000
MOST_WORKBOOK_TAGS = 4_000_000
"""A filled cell takes about four."""

LARGEST_ARCHIVE = 8192 * MEGABYTE
"""Unpacked. It is read as a stream, and a whole country's GTFS feed takes a few gigabytes."""
MOST_MEMBERS = 10_000


def too_much(path: Path, limit: str) -> InputError:
    return refusal(path, f"holds more than the limit of {limit}. Take out what is not needed.")
