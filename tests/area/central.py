"""The steps of the central method, without the network."""

from dataclasses import replace
from itertools import pairwise

from railstitch.area.joining import join
from railstitch.area.railway.source import RailwaySource
from railstitch.model.outline import LegTerms
from railstitch.model.plan import Plan
from tests.railways import plan_of


class Central:
    """Some sources' pieces, joined."""

    def __init__(self, sources, chart):
        self.sources = sources
        self.legs = {area: source.outline().legs for area, source in sources.items()}
        self.journeys = _journeys(self.legs, chart)
        terms = {key: each for way in self.journeys for key, each in self._terms(way, chart)}
        self.terms = {
            area: [terms[area, index] for index in range(len(legs))]
            for area, legs in self.legs.items()
        }
        self.pieces = {area: source.piece(self.terms[area]) for area, source in sources.items()}
        self.joined = join(self.pieces, self.journeys)
        self.problem = self.joined.problem

    def plans(self, schedule):
        shares = self.joined.split(schedule)
        return [self.sources[area].plan(self.terms[area], shares[area]) for area in shares]

    def events(self, schedule):
        events = (event for plan in self.plans(schedule) for event in plan.events)
        return Plan(events=tuple(sorted(events)))

    def _terms(self, journey, chart):
        legs = [self.legs[area][index] for area, index in journey]
        due = legs[0].entry
        for key, (leg, following) in zip(journey, pairwise([*legs, None]), strict=True):
            due = max(due + leg.least_time, leg.earliest_exit)
            terms = LegTerms(due=due, delay_rate=0, paces=following and following.paces)
            if ranking := chart.classes.get(leg.train_class):
                terms = replace(terms, delay_rate=ranking.delay_cost, late_rate=ranking.late_cost)
            yield key, terms


class CentralRailway(Central):
    def __init__(self, corridor):
        self.corridor = corridor
        sources = {id: RailwaySource(area) for id, area in corridor.areas.items()}
        super().__init__(sources, corridor.chart)

    def plan(self, schedule):
        movements = (each for plan in self.plans(schedule) for each in plan.movements)
        return plan_of(self.corridor, *movements)


def _journeys(legs, chart):
    placed = [(area, index, leg) for area in legs for index, leg in enumerate(legs[area])]
    journeys = []
    for area, index, leg in placed:
        if leg.enters_by is not None:
            continue
        journeys.append([(area, index)])
        while leg.leaves_by is not None:
            (area,) = set(chart.boundaries[leg.leaves_by].areas) - {area}
            stage = None if leg.stage is None else leg.stage + 1
            index, leg = next(
                (index, each)
                for index, each in enumerate(legs[area])
                if (each.train, each.stage) == (leg.train, stage)
            )
            journeys[-1].append((area, index))
    return journeys
