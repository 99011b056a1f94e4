"""An area's graphs, each built once for all the legs that run alike."""

from dataclasses import replace

from railstitch.area.railway.graph import LegGraph, leg_graph
from railstitch.area.railway.occupation import Occupation
from railstitch.area.railway.resources import Resources
from railstitch.area.railway.routes import Routes, refusal
from railstitch.area.railway.runs import Runs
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
        self._routes: dict[_Key, Routes] = {}
        self._runs: dict[_Key, Runs] = {}
        self._graphs: dict[_Key, LegGraph | None] = {}

    def of(self, leg: Leg, destinations: frozenset[str]) -> LegGraph:
        """Raises InputError if the leg has no route to any of these of its destinations."""
        graph = self._graph(leg, destinations)
        if graph is None:
            raise refusal(self._area, leg, self._why_no_route(leg))
        return graph

    def _graph(self, leg: Leg, destinations: frozenset[str]) -> LegGraph | None:
        named = leg.position is not None or leg.train in self._singled_out
        train = leg.train if named else ""
        ruled = leg.train_class if leg.train_class in self._ruled_classes else ""
        alike = replace(
            leg, train=train, train_class=ruled, entry=0, projected_exit=None, want=None
        )
        if (alike, destinations) not in self._graphs:
            runs = self._runs_of(leg, replace(alike, length=0, min_dwell=0, work=()), destinations)
            self._graphs[alike, destinations] = leg_graph(self._area, self._resources, leg, runs)
        return self._graphs[alike, destinations]

    def _runs_of(self, leg: Leg, alike: Leg, destinations: frozenset[str]) -> Runs:
        if (alike, destinations) not in self._runs:
            key = replace(alike, max_speed=None), destinations
            if key not in self._routes:
                self._routes[key] = Routes(self._area, leg, destinations)
            occupation = Occupation(self._area, self._resources, leg)
            self._runs[alike, destinations] = Runs(leg, self._routes[key], occupation)
        return self._runs[alike, destinations]

    def _why_no_route(self, leg: Leg) -> str:
        """The first of the train's needs without which it would have one."""
        if self._graph(leg, leg.destinations):
            return (
                f"cannot reach a track of boundary {leg.leaves_by} by which the next area can take "
                "it. Compare the boundary tracks and the permissions of the two areas."
            )
        if self._graph(replace(leg, work=(), min_dwell=0), leg.destinations):
            return (
                "has no route on which it can stop for all its work and its dwell. Allow those on "
                "tracks where it may wait, with its whole length inside the area."
            )
        if self._graph(replace(leg, work=(), min_dwell=0, length=1), leg.destinations):
            return (
                f"is longer than its way through {self._area.id}, and would lie across two "
                "boundaries at once. Move a boundary, or join the area to a neighbour."
            )
        return (
            f"has no route to {' or '.join(sorted(leg.destinations))}. Check its direction, the "
            "one-way tracks and the permissions."
        )
