"""A folder of DISPLIB instances, with the best costs that are known for them."""

import csv
import re
from dataclasses import dataclass
from fnmatch import fnmatchcase
from pathlib import Path

from railstitch.formats.files import read_text
from railstitch.formats.mistakes import refusal

_COST_COLUMNS = {"best_known.csv": "best_known", "optima.csv": "optimum"}


@dataclass(frozen=True, kw_only=True)
class Instance:
    name: str
    path: Path
    family: str
    best: int | None = None
    is_optimum: bool = False
    """Whether the best cost is proven."""


def name_of(path: Path) -> str:
    return path.name.removesuffix(".gz").removesuffix(".json")


def instances_in(folder: Path, only: str = "*") -> list[Instance]:
    """In the order of their names, with numbers as numbers."""
    if not folder.is_dir():
        raise refusal(folder, "there is no such folder.")
    paths = {
        name_of(path): path for ending in ("json", "json.gz") for path in folder.glob(f"*.{ending}")
    }
    listed = _listed(folder, paths)
    names = sorted((name for name in paths if fnmatchcase(name, only)), key=_natural)
    if not names:
        raise refusal(folder, f"no .json or .json.gz file here has a name like {only}.")
    return [
        listed.get(name) or Instance(name=name, path=paths[name], family=_family_of(name))
        for name in names
    ]


def _listed(folder: Path, paths: dict[str, Path]) -> dict[str, Instance]:
    listed = {}
    for file, column in _COST_COLUMNS.items():
        if not (folder / file).exists():
            continue
        for number, row in enumerate(csv.DictReader(read_text(folder / file).splitlines()), 2):
            name, cost = row.get("instance"), row.get(column) or ""
            if not name or not cost.isdecimal():
                cause = f'give an "instance", and a whole number as its "{column}".'
                raise refusal(folder / file, cause, number)
            if name in paths:
                listed[name] = Instance(
                    name=name,
                    path=paths[name],
                    family=row.get("family") or _family_of(name),
                    best=int(cost),
                    is_optimum=column == "optimum",
                )
    return listed


def _family_of(name: str) -> str:
    return re.sub(r"[_-]?\d+$", "", name) or name


def _natural(name: str) -> list[str | int]:
    return [int(part) if part.isdecimal() else part for part in re.split(r"(\d+)", name)]
