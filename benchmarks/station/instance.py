"""An in-station instance, read from MiniZinc data."""

import re
from collections.abc import Callable
from enum import StrEnum
from pathlib import Path
from typing import NamedTuple, TypeVar

from railstitch.formats.files import read_text
from railstitch.formats.mistakes import refusal

Value = TypeVar("Value")


class Kind(StrEnum):
    PASS = "pass"
    ORIGIN = "origin"
    DEST = "dest"
    VANISH = "vanish"


class Block(NamedTuple):
    edge: int
    duration: int
    offset: int
    """From the end of the block before to its own beginning."""
    is_stop: bool


class Route(NamedTuple):
    blocks: tuple[Block, ...]
    duration: int
    least_dwell: int


class Service(NamedTuple):
    kind: Kind
    earliest: int
    routes: tuple[Route, ...]


class Choice(NamedTuple):
    """What a schedule says of one train."""

    route: int
    """Among the train's own."""
    start: int
    dwell: int


def read_instance(path: Path) -> list[Service]:
    data = _Data(path)
    blocks = data.records(Block, b_edge=int, b_dur=int, b_start_offset=int, b_stop=_flag)

    def route(first: int, last: int, duration: int, dwell: int) -> Route:
        if not 1 <= first <= last <= len(blocks):
            raise refusal(path, f"a route has blocks {first} to {last}. Give 1 to {len(blocks)}.")
        own = tuple(blocks[first - 1 : last])
        stops = [place for place, block in enumerate(own) if block.is_stop]
        if stops and stops[-1] - stops[0] >= len(stops):
            raise refusal(path, f"the route from block {first} stops twice. Give it one stop.")
        return Route(own, duration, dwell)

    routes = data.records(route, r_block_start=int, r_block_end=int, r_dur_min=int, r_dwell_min=int)

    def service(kind: Kind, earliest: int, numbers: list[int]) -> Service:
        if not numbers or not all(1 <= each <= len(routes) for each in numbers):
            raise refusal(path, f"t_routes: give each train some of the routes 1 to {len(routes)}.")
        return Service(kind, earliest, tuple(routes[each - 1] for each in numbers))

    return data.records(service, t_type=Kind, t_est=int, t_routes=_set)


class _Data:
    def __init__(self, path: Path) -> None:
        self._path = path
        text = re.sub(r'"[^"\n]*"|%.*|/\*[\s\S]*?\*/', "", read_text(path))
        self._arrays = dict(re.findall(r"(\w+)\s*=\s*\[([^\]]*)\]", text))

    def records(self, make: Callable[..., Value], **fields: Callable[[str], object]) -> list[Value]:
        """One for each place in the arrays of these names."""
        arrays = [self._array(name, read) for name, read in fields.items()]
        if len(set(map(len, arrays))) > 1:
            raise refusal(self._path, f"{', '.join(fields)} differ in length. Make them alike.")
        return list(map(make, *arrays))

    def _array(self, name: str, read: Callable[[str], object]) -> list[object]:
        items = re.findall(r"\{[^}]*\}|[^,\s]+", self._arrays.get(name, ""))
        if not items:
            raise refusal(self._path, f"{name} is missing or empty. Give an in-station instance.")
        try:
            return [read(item) for item in items]
        except ValueError as error:
            raise refusal(self._path, f"{name} has a value that cannot be read: {error}.") from None


def _flag(text: str) -> bool:
    if text not in ("true", "false"):
        raise ValueError(f"{text} is neither true nor false")
    return text == "true"


def _set(text: str) -> list[int]:
    first, dots, last = text.strip("{}").partition("..")
    if dots:
        return list(range(int(first), int(last) + 1))
    return [int(each) for each in first.split(",") if each.strip()]
