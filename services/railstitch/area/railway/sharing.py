"""An area's graphs, each built once for all the legs that run alike."""

from dataclasses import replace

from railstitch.area.railway.building import leg_graph
from railstitch.area.railway.courses import Courses
from railstitch.area.railway.graph import LegGraph
from railstitch.area.railway.resources import Resources
from railstitch.area.railway.stretches import Stretches
from railstitch.area.railway.ways import refusal
from railstitch.model.area import Area
from railstitch.model.trains import Leg

_Key = tuple[Leg, frozenset[str]]


class Graphs:
    """A key is a leg with every field blanked that is known to have no bearing on the value."""

    def __init__(self, area: Area, resources: Resources) -> None:
        self._area = area
        self._resources = resources
        self._singled_out = {rule.train for rule in area.permissions}
        self._ruled_classes = {rule.train_class for rule in area.permissions}
        self._ruled_classes |= area.rules.heavy_keeps_main_against
        self._stretches: dict[_Key, Stretches] = {}
        self._courses: dict[_Key, Courses] = {}
        self._graphs: dict[_Key, LegGraph | None] = {}

    def of(self, leg: Leg, destinations: frozenset[str]) -> LegGraph:
        """Raises InputError if the leg has no route to any of these of its destinations."""
        graph = self._graph(leg, destinations)
        if graph is None:
            raise refusal(self._area, leg, self._why_no_route(leg))
        return graph

    def _graph(self, leg: Leg, destinations: frozenset[str]) -> LegGraph | None:
        named = leg.position is not None or leg.train in self._singled_out
        alike = replace(
            leg,
            train=leg.train if named else "",
            train_class=leg.train_class if leg.train_class in self._ruled_classes else "",
            entry=0,
            projected_exit=None,
            want=None,
            crew_limit=None,
            calls=tuple(replace(call, arrival=None, departure=None) for call in leg.calls),
        )
        if (alike, destinations) not in self._graphs:
            courses = self._courses_of(leg, alike, destinations)
            self._graphs[alike, destinations] = leg_graph(self._area, self._resources, leg, courses)
        return self._graphs[alike, destinations]

    def _courses_of(self, leg: Leg, alike: Leg, destinations: frozenset[str]) -> Courses:
        area = self._area
        length_decides = leg.calls or leg.starts_on or not area.rules.long_trains_in_sidings
        alike = replace(alike, length=leg.length if length_decides else 0, min_dwell=0, work=())
        if (alike, destinations) not in self._courses:
            key = (
                replace(alike, max_speed=None, speed_factor=1, braking=0, starting=0),
                destinations,
            )
            if key not in self._stretches:
                self._stretches[key] = Stretches(area, leg, destinations)
            courses = Courses(area, self._resources, leg, self._stretches[key])
            self._courses[alike, destinations] = courses
        return self._courses[alike, destinations]

    def _why_no_route(self, leg: Leg) -> str:
        """The first of the train's needs without which it would have one."""
        if self._graph(leg, leg.destinations):
            return (
                f"cannot reach a track of boundary {leg.leaves_by} by which the next area can take "
                "it. Compare the boundary tracks and the permissions of the two areas."
            )
        idle = replace(leg, work=(), min_dwell=0)
        if self._graph(idle, leg.destinations):
            return (
                "has no route on which it can stop for all its work and its dwell. Allow those on "
                "tracks where it may wait, with its whole length inside the area."
            )
        if leg.paths and self._graph(replace(idle, paths=()), leg.destinations):
            return (
                "may take none of the paths listed for it. Check them against its calls and routes."
            )
        if leg.calls:
            return (
                "has no route on which it makes all its calls. Check their order, and that it fits "
                "a platform at each with its whole length inside the area."
            )
        if leg.enters_by and self._graph(replace(idle, enters_by=None), leg.destinations):
            return (
                f"is longer than its way through {self._area.id}, and would lie across two "
                "boundaries at once. Move a boundary, or join the area to a neighbour."
            )
        return (
            f"has no route to {' or '.join(sorted(leg.destinations))}. Check its direction, the "
            "one-way tracks and the permissions."
        )
