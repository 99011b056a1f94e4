"""The steps of the central method, without the network."""

from railstitch.area.railway.source import RailwaySource
from railstitch.model.plan import Plan
from railstitch.orchestrator.central import join_along
from railstitch.orchestrator.journeys import Journeys
from tests.railways import plan_of


class Central:
    """Some sources' pieces, joined."""

    def __init__(self, sources, chart):
        self.sources = sources
        self.journeys = Journeys(chart, [sources[area].outline() for area in chart.areas])
        self.terms = dict(zip(chart.areas, self.journeys.terms(), strict=True))
        self.pieces = {area: sources[area].piece(self.terms[area]) for area in chart.areas}
        self.joined = join_along(self.journeys, list(self.pieces.values()))
        self.problem = self.joined.problem

    def plans(self, schedule):
        shares = self.joined.split(schedule)
        return [self.sources[area].plan(self.terms[area], shares[area]) for area in shares]

    def events(self, schedule):
        events = (event for plan in self.plans(schedule) for event in plan.events)
        return Plan(events=tuple(sorted(events)))


class CentralRailway(Central):
    def __init__(self, corridor):
        self.corridor = corridor
        sources = {id: RailwaySource(area) for id, area in corridor.areas.items()}
        super().__init__(sources, corridor.chart)

    def plan(self, schedule):
        movements = (each for plan in self.plans(schedule) for each in plan.movements)
        return plan_of(self.corridor, *movements)
