"""The --planner flag: which territories their desks' own planners plan."""

from collections.abc import Sequence

from railstitch.cli.inputs import Input
from railstitch.cli.status import bad_input
from railstitch.model.area import AreaKind
from railstitch.model.classic import central_refused
from railstitch.model.corridor import Corridor
from railstitch.model.outcome import Method
from railstitch.runtime.planner import planner_address

_FLAG = "--planner"


def read_planners(
    values: Sequence[str], source: Input, method: Method, server: str | None
) -> dict[str, str]:
    """Addresses by territory. Raises InputError before anything is started."""
    if not values:
        return {}
    if not isinstance(source, Corridor):
        raise bad_input(_FLAG, "a DISPLIB problem has no desks. Leave the flag out.")
    if server is not None:
        cause = "the services are running already. Give it to `railstitch serve territory` instead."
        raise bad_input(_FLAG, cause)
    territories = [id for id, area in source.areas.items() if area.kind is AreaKind.TERRITORY]
    planners = {}
    for value in values:
        area, _, address = value.rpartition("=")
        if area not in territories:
            cause = f'"{value}" names no territory. Write AREA=HOST:PORT, with one of'
            raise bad_input(_FLAG, f"{cause} {', '.join(territories)}.")
        if area in planners:
            raise bad_input(_FLAG, f"{area} is given twice. A territory has one planner.")
        planners[area] = planner_address(address)
    if method is Method.CENTRAL:
        raise central_refused(planners)
    return planners
