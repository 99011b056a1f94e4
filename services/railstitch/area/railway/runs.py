"""The runs along a leg's routes, worked out once for trains that differ only in length or work."""

from typing import NamedTuple

from railstitch.area.railway.occupation import Ahead, Occupation, Run
from railstitch.area.railway.routes import Routes
from railstitch.model.trains import Leg, Position


class Course(NamedTuple):
    run: Run
    ahead: Ahead


class Runs:
    def __init__(self, leg: Leg, routes: Routes, occupation: Occupation) -> None:
        self.routes = routes
        self._leg = leg
        self._occupation = occupation
        self._courses: dict[tuple[str, int], list[Course]] = {}

    def from_node(self, node: str, *, tail_outside: int = 0) -> list[Course]:
        """The train may not stand before its head has gone `tail_outside`."""
        if (node, tail_outside) not in self._courses:
            stretches = self.routes.from_node(node, tail_outside=tail_outside)
            runs = (Run(self._leg, stretch) for stretch in stretches)
            courses = [Course(run, self._occupation.ahead(run)) for run in runs]
            self._courses[node, tail_outside] = courses
        return self._courses[node, tail_outside]

    def from_position(self, position: Position) -> list[Course]:
        runs = (Run(self._leg, stretch) for stretch in self.routes.from_position(position))
        return [Course(run, self._occupation.ahead(run, on_first_track=True)) for run in runs]
