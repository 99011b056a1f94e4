"""What chiefs have ordered for the whole corridor: priorities and pinned crossings."""

from collections.abc import Sequence

from railstitch.area.live.orders import orders_in_force
from railstitch.checks.wording import local_time
from railstitch.formats.mistakes import quoted, refusal, suggestion
from railstitch.model.changes import CorridorChange, Event, Lift, PinCrossing, SetPriority
from railstitch.model.corridor import Chart
from railstitch.model.live import FURTHEST_AHEAD, LivePlan


def resolve_order(
    change: CorridorChange, chart: Chart, plan: LivePlan | None, orders: Sequence[Event], now: int
) -> CorridorChange:
    """Raises InputError if it cannot be."""
    if isinstance(change, Lift):
        is_known = any(e.request_id == change.request_id for e in orders_in_force(orders, plan))
        cause = None if is_known else f"no order {quoted(change.request_id)} is in force."
    elif change.train not in (trains := {m.train for m in plan.plan.movements} if plan else set()):
        cause = f"the plan has no train {quoted(change.train)}.{suggestion(change.train, trains)}"
    elif isinstance(change, SetPriority):
        name, known = change.train_class, chart.classes
        cause = (
            None if name in known else f"there is no class {quoted(name)}.{suggestion(name, known)}"
        )
    else:
        assert plan is not None
        cause = _why_not(change, chart, plan, now)
    if cause is not None:
        raise refusal(chart.name, cause)
    return change


def _why_not(pin: PinCrossing, chart: Chart, plan: LivePlan, now: int) -> str | None:
    train, boundary = f"train {quoted(pin.train)}", quoted(pin.boundary)
    crossings = {each.boundary: each for each in plan.crossings if each.train == pin.train}
    if (crossing := crossings.get(pin.boundary)) is None:
        return f"{train} does not cross {boundary}.{suggestion(pin.boundary, crossings)}"
    if crossing.time < now:
        return f"{train} crossed {boundary} at {local_time(crossing.time, chart.time_zone)}."
    if not now <= pin.time <= now + FURTHEST_AHEAD:
        asked, present = (local_time(each, chart.time_zone) for each in (pin.time, now))
        return f"{asked} is past, or too far ahead: it is {present}."
    share = plan.share(crossing.to_area)
    tracks = [
        t for leg in (share.legs if share else ()) if leg.train == pin.train for t in leg.paces
    ]
    if pin.track is not None and pin.track not in tracks:
        track = quoted(pin.track)
        return f"{train} cannot cross {boundary} on track {track}.{suggestion(pin.track, tracks)}"
    return None
