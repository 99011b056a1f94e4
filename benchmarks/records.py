"""One solver's run on one instance, and the JSON-lines file that keeps such runs."""

from pathlib import Path
from typing import NamedTuple

import msgspec

from railstitch.formats.mistakes import refusal

FORMAT = 1


class Run(NamedTuple):
    instance: str
    solver: str
    time_limit: float | None
    """None for a solver that takes no limit."""
    seed: int


class Record(msgspec.Struct, frozen=True, kw_only=True):
    format: int = FORMAT
    instance: str
    solver: str
    time_limit: float | None
    seed: int
    status: str
    """The solver's own, or `failed` if there is a fault."""
    fault: str | None = None
    cost: int | None = None
    """The check's. None unless there is a plan that passed."""
    bound: float | None = None
    seconds: float | None = None
    first_plan_seconds: float | None = None
    peak_bytes: int | None = None
    checked_outside: bool = False
    operations: int = 0
    machine: str = ""
    commit: str = ""

    @property
    def run(self) -> Run:
        return Run(self.instance, self.solver, self.time_limit, self.seed)


def read_records(path: Path) -> dict[Run, Record]:
    """A later record of a run replaces an earlier one. A last line that was cut short is none."""
    records = {}
    *lines, rest = path.read_bytes().split(b"\n") if path.exists() else [b""]
    if not b'{"format":'.startswith(rest[:10]):
        lines.append(rest)
    for number, line in enumerate(lines, 1):
        try:
            record = msgspec.json.decode(line, type=Record)
        except msgspec.DecodeError as error:
            raise refusal(path, f"this is not a benchmark's record: {error}.", number) from None
        if record.format != FORMAT:
            raise refusal(path, f"this is format {record.format}, not {FORMAT}.", number)
        records[record.run] = record
    return records


def append_record(path: Path, record: Record) -> None:
    """For a file that `read_records` accepts."""
    path.parent.mkdir(parents=True, exist_ok=True)
    with path.open("a+b") as file:
        file.seek(0)
        file.truncate(file.read().rfind(b"\n") + 1)
        file.write(msgspec.json.encode(record) + b"\n")
