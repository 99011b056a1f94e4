"""What the forms offer."""

from typing import Any

from railstitch.model.area import Area
from railstitch.model.corridor import Corridor
from railstitch.model.live import LivePlan
from railstitch.model.plan import Movement
from railstitch.model.units import Units

Json = dict[str, Any]


def railway_choices(corridor: Corridor) -> Json:
    chart = corridor.chart
    classes = sorted(chart.classes.values(), key=lambda each: each.priority)
    return {
        "areas": [_area(corridor.areas[each]) for each in chart.areas],
        "classes": [{"id": each.id, "name": each.name} for each in classes],
        "speed_unit": "mph" if chart.units is Units.IMPERIAL else "km/h",
    }


def _area(area: Area) -> Json:
    return {"id": area.id, "name": area.name, "tracks": list(area.tracks)}


def train_choices(known: Corridor, plan: LivePlan) -> list[Json]:
    """Each train with its legs in order, and where in each it could still be held."""
    trains: dict[str, Json] = {}
    legs = {(leg.train, area.id): leg for area in known.areas.values() for leg in area.legs}
    movements = (m for m in plan.plan.movements if m.passages and (m.train, m.area) in legs)
    for each in sorted(movements, key=lambda movement: movement.passages[0].enter):
        own = {"id": each.train, "train_class": legs[each.train, each.area].train_class, "legs": []}
        trains.setdefault(each.train, own)["legs"].append(_leg(known, each, plan.now))
    return [trains[train] for train in sorted(trains)]


def _leg(known: Corridor, movement: Movement, now: int) -> Json:
    tracks = known.areas[movement.area].tracks
    ahead = (each for each in movement.passages if each.leave >= now and each.track in tracks)
    return {
        "area": movement.area,
        "leave": movement.passages[-1].leave,
        "stands": {each.track: each.leave for each in ahead if tracks[each.track].may_wait},
    }
