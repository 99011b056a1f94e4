"""The kinds of input that `plan` and `check` take."""

from pathlib import Path

from railstitch.checks.corridor import check_corridor
from railstitch.checks.displib import check_displib
from railstitch.checks.verdict import Verdict
from railstitch.model.corridor import Corridor
from railstitch.model.displib import Displib
from railstitch.model.figures import counted
from railstitch.model.plan import Plan

Input = Corridor | Displib


def check(source: Input, plan: Plan) -> Verdict:
    if isinstance(source, Corridor):
        return check_corridor(source, plan)
    return check_displib(source, plan)


def time_zone_of(source: Input) -> str | None:
    return source.chart.time_zone if isinstance(source, Corridor) else None


def title_of(source: Input, path: Path) -> str:
    if isinstance(source, Corridor):
        return source.chart.name
    name = path.name.encode(errors="replace").decode()  # A file's name need not be UTF-8.
    return name.removesuffix(".gz").removesuffix(".json")


def size_of(source: Input) -> str:
    if isinstance(source, Corridor):
        trains = {leg.train for area in source.areas.values() for leg in area.legs}
        return f"{counted(len(source.areas), 'area')}, {counted(len(trains), 'train')}"
    operations = sum(map(len, source.trains))
    return f"{counted(len(source.trains), 'train')}, {counted(operations, 'operation')}"
