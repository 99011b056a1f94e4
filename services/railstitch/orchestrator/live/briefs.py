"""What each area is asked to plan: its legs, their terms, and what holds at their gates."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Sequence
from dataclasses import replace

from railstitch.area.terms import terms_along
from railstitch.model.changes import Event, PinCrossing, SetPriority
from railstitch.model.corridor import Chart
from railstitch.model.live import LivePlan
from railstitch.model.replanning import GateTerms, LiveLeg
from railstitch.orchestrator.journeys import Stage
from railstitch.orchestrator.live.roster import Working


class Briefs:
    def __init__(
        self,
        chart: Chart,
        silent: Collection[str],
        base: LivePlan | None,
        orders: Iterable[Event],
    ) -> None:
        self._chart, self._silent = chart, silent
        self._agreed = {(c.train, c.boundary): c for c in base.crossings} if base else {}
        self._classes: dict[str, str] = {}
        self._pins: dict[tuple[str, str], GateTerms] = {}
        for event in orders:
            match event.effect:
                case SetPriority(train=train, train_class=name) if name in chart.classes:
                    self._classes[train] = name
                case PinCrossing(train=train, boundary=boundary, time=time, track=track):
                    pin = GateTerms(time=time, track=track, request_id=event.request_id)
                    self._pins[train, boundary] = pin

    def legs(
        self, workings: Sequence[Working], lost: Collection[str]
    ) -> dict[int, dict[int, LiveLeg]]:
        """By area and leg."""
        found: dict[int, dict[int, LiveLeg]] = defaultdict(dict)
        for working in workings:
            stages, outlines = working.stages, [stage.outline for stage in working.stages]
            name = self._classes.get(working.train) or outlines[0].train_class or ""
            all_terms = terms_along(outlines, self._chart.classes[name])
            around = zip((None, *stages), stages, (*stages[1:], None), all_terms, strict=False)
            for before, stage, after, terms in around:
                found[stage.area][stage.leg] = LiveLeg(
                    leg=stage.leg,
                    terms=terms,
                    entry=self._gate(working.train, stage.outline.enters_by, before),
                    exit=self._gate(working.train, stage.outline.leaves_by, after),
                    is_new=working.train in lost,
                )
        return found

    def _gate(self, train: str, boundary: str | None, other: Stage | None) -> GateTerms:
        """What a silent area has agreed to goes before a pin."""
        if boundary is None:
            return GateTerms()
        pin = self._pins.get((train, boundary), GateTerms())
        if other is not None and self._chart.areas[other.area] not in self._silent:
            return pin
        if other is not None and (agreed := self._agreed.get((train, boundary))):
            return GateTerms(is_open=True, time=agreed.time, track=agreed.track)
        return replace(pin, is_open=True)
