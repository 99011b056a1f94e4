"""classes.csv."""

from itertools import pairwise

from railstitch.formats.rows import Row, Table
from railstitch.model.trains import USUAL_CALL_COSTS, TrainClass


def read_classes(table: Table) -> dict[str, TrainClass]:
    table.refuse_repeats("class {}", "class")
    for row in table:
        if row.sound:
            _check_call_costs(row)
    return {row["class"]: _class(row) for row in table if row.sound}


def _class(row: Row) -> TrainClass:
    return TrainClass(
        id=row["class"],
        name=row.get("name", row["class"]),
        priority=row["priority"],
        delay_cost=row["delay_cost_per_hour"],
        late_cost=row.get("late_cost_per_hour", 0),
        late_grace=row.get("late_grace_minutes", 0),
        early_cost=row.get("early_cost_per_hour", 0),
        early_grace=row.get("early_grace_minutes", 0),
        stop_cost=row.get("stop_cost_per_hour", 0),
        call_costs=_call_costs(row["call_late_minutes"], row["call_cost_per_hour"]),
    )


def _call_costs(
    steps: tuple[int, ...] | None, costs: tuple[int, ...] | None
) -> tuple[tuple[int, int], ...]:
    """One cost needs no step: it holds from the first second."""
    if costs is None:
        return USUAL_CALL_COSTS
    if steps is None and not any(costs):
        return ()
    return tuple(zip(steps or (0,), costs, strict=True))


def _check_call_costs(row: Row) -> None:
    steps, costs = row.get("call_late_minutes", ()), row.get("call_cost_per_hour", ())
    if len(steps) != len(costs) and (steps or len(costs) > 1):
        row.refuse(
            f"call_late_minutes has {len(steps)} figures and call_cost_per_hour has {len(costs)}. "
            "Give a cost for each step, as in 1|3|6 and 60|180|540."
        )
    elif any(later <= step for step, later in pairwise(steps)):
        row.refuse("call_late_minutes must rise. List the steps from the least lateness up.")
    elif any(later < cost for cost, later in pairwise(costs)):
        row.refuse(
            "call_cost_per_hour falls, but a later minute may not cost less than an earlier one. "
            "Give each step the whole rate, not what it adds."
        )
