"""One solver's run on one instance, and the JSON-lines file that keeps such runs."""

from pathlib import Path
from typing import NamedTuple, Protocol, TypeVar

import msgspec

from railstitch.formats.mistakes import refusal

FORMAT = 1


class _Versioned(Protocol):
    @property
    def format(self) -> int: ...


class _Checked(Protocol):
    @property
    def cost(self) -> float | None: ...

    @property
    def checked_outside(self) -> bool: ...


Kept = TypeVar("Kept", bound=_Versioned)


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
    """A later record of a run replaces an earlier one."""
    return {record.run: record for record in records_in(path, Record)}


def records_in(path: Path, kind: type[Kept]) -> list[Kept]:
    """A last line that was cut short is no record."""
    records = []
    *lines, rest = path.read_bytes().split(b"\n") if path.exists() else [b""]
    if not b'{"format":'.startswith(rest[:10]):
        lines.append(rest)
    for number, line in enumerate(lines, 1):
        try:
            record = msgspec.json.decode(line, type=kind)
        except msgspec.DecodeError as error:
            raise refusal(path, f"this is not a benchmark's record: {error}.", number) from None
        if record.format != FORMAT:
            raise refusal(path, f"this is format {record.format}, not {FORMAT}.", number)
        records.append(record)
    return records


def stands(record: _Checked | None, checker: Path | None) -> bool:
    """Plans are not kept, so one that the outside checker has not seen must be made again."""
    return record is not None and (checker is None or record.checked_outside or record.cost is None)


def append_record(path: Path, record: msgspec.Struct) -> None:
    """For a file that `records_in` accepts."""
    path.parent.mkdir(parents=True, exist_ok=True)
    with path.open("a+b") as file:
        file.seek(0)
        file.truncate(file.read().rfind(b"\n") + 1)
        file.write(msgspec.json.encode(record) + b"\n")
