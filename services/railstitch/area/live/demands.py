"""What reports, locks and pins ask of the plan, and which of them the last one does not keep."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import pairwise, product

from railstitch.area.live import meets
from railstitch.area.live.facts import effects
from railstitch.area.live.record import Record
from railstitch.engine.problem import Link, Start
from railstitch.model.changes import Event, HoldTrain, LockMeet, LockTrack, PositionReport
from railstitch.model.live import REPORT_TOLERANCE
from railstitch.model.replanning import Brief, Footing, GateTerms
from railstitch.model.units import MINUTE

_LOOK_BACK = 30 * MINUTE
"""Into the area before, for where a train that comes in early made up the time."""


class Demands:
    """`heard` is the last event that the last plan knew of. A report is judged only once."""

    def __init__(self, record: Record, events: Sequence[Event], heard: int, brief: Brief) -> None:
        self._record, self._now = record, brief.now
        self.gates: dict[int, GateTerms] = {
            2 * each.leg + side: terms
            for each in brief.legs
            for side, terms in enumerate((each.entry, each.exit))
        }
        self._legs = {record.area.legs[each.leg].train: each.leg for each in brief.legs}
        self.over: dict[int, list[Sequence[str]]] = defaultdict(list)
        """By leg: sets of tracks, of each of which it must take one."""
        self.reports: dict[int, PositionReport] = {}
        """By leg: a report that the last plan does not agree with."""
        self.kept_links = list(self._line_ups())
        self.new_links: list[Link] = []
        self.to_reroute: set[int] = set()
        self._doubtful: list[str] = []
        self._doubtful_pins: list[str] = []
        self._rewinds: list[int] = []
        for event, report in effects(events, PositionReport):
            if event.sequence > heard:
                self._hear_report(event, report)
        for event, lock in effects(events, LockTrack):
            self._lock_track(event, lock)
        for event, meet in effects(events, LockMeet):
            self._lock_meet(event, meet)
        for event, hold in effects(events, HoldTrain):
            if event.sequence > heard:
                self._hold(event, hold)
        for gate, terms in self.gates.items():
            self._pin(gate, terms)

    def footing(self) -> Footing:
        return Footing(
            lost=tuple(self._record.lost),
            doubtful=tuple(self._doubtful),
            doubtful_pins=tuple(self._doubtful_pins),
            astray=tuple(report.train for report in self.reports.values()),
            rewind_to=min(self._rewinds, default=None),
        )

    def _hear_report(self, event: Event, report: PositionReport) -> None:
        leg = self._legs.get(report.train)
        if leg is None or leg not in self._record.paths:
            return
        passing = self._record.passing(leg, report.track, report.time)
        if passing is None or report.time < passing[1] - REPORT_TOLERANCE:
            self.reports[leg] = report
            self.over[leg].append([report.track])
            self._doubt(event.request_id, leg)
            self._rewinds.append(min(report.time, self._last_as_planned(leg, report)))

    def _last_as_planned(self, leg: int, report: PositionReport) -> int:
        """The last start from which the train could have got to where it was reported."""
        itinerary, path = self._record.itinerary(leg), self._record.paths[leg]
        entering = itinerary.entering(report.track)
        own = {moment.operation for moment in entering}

        def is_in_time(start: Start) -> bool:
            soonest = itinerary.soonest({start.operation: start.time}, entering)
            return soonest is not None and soonest <= report.time + REPORT_TOLERANCE

        starts = (each for each in reversed(path) if each.operation not in own)
        if start := next(filter(is_in_time, starts), None):
            return start.time
        early = max(0, (itinerary.soonest(dict([path[0][:2]]), entering) or 0) - report.time)
        return min(path[0].time, report.time) - early - _LOOK_BACK

    def _lock_track(self, event: Event, lock: LockTrack) -> None:
        leg = self._legs.get(lock.train)
        if leg is not None and not self._has_missed(leg, [lock.track]):
            self.over[leg].append([lock.track])
            if self._record.passing(leg, lock.track) is None:
                self._doubt(event.request_id, leg)

    def _lock_meet(self, event: Event, meet: LockMeet) -> None:
        if meet.track is not None and meet.train in self._legs and meet.other in self._legs:
            own, other = self._legs[meet.train], self._legs[meet.other]
            beside = meets.tracks_beside(self._record.area, meet.track)
            if self._has_missed(own, [meet.track]) or self._has_missed(other, beside):
                return
            self.over[own].append([meet.track])
            self.over[other].append(beside)
            links = meets.links_of(self._record, meet)
            if meets.is_kept(self._record, meet, links):
                self.kept_links += links
            else:
                self.new_links += links
                self._doubt(event.request_id, own, other)

    def _has_missed(self, leg: int, tracks: Sequence[str]) -> bool:
        """A report goes before a lock, which the next plan then sets aside."""
        if leg not in self.reports:
            return False
        itinerary = self._record.itinerary(leg)
        reported = {each.operation for each in itinerary.entering(self.reports[leg].track)}
        return reported <= itinerary.off_the_ways_over(tracks)

    def _hold(self, event: Event, hold: HoldTrain) -> None:
        """A plan that was published as the hold came may have taken the train off that track."""
        leg = self._legs.get(hold.train)
        if leg in self._record.paths and hold.track and self._record.held(hold)[0] is None:
            self.over[leg].append([hold.track])
            self._doubt(event.request_id, leg)

    def _pin(self, gate: int, terms: GateTerms) -> None:
        if terms.request_id and terms.track is not None:
            step = self._record.gate_step(gate)
            if step is None or self._record.gate_tracks(gate)[step[1]] != terms.track:
                self._doubtful_pins.append(terms.request_id)
                self._reroute(gate // 2)

    def _doubt(self, request_id: str, *legs: int) -> None:
        self._doubtful.append(request_id)
        self._reroute(*legs)

    def _reroute(self, *legs: int) -> None:
        """What a dispatcher asks for may change even the next few minutes."""
        self.to_reroute.update(legs)
        if self._now is not None:
            self._rewinds.append(self._now)

    def _line_ups(self) -> Iterator[Link]:
        """Towards a silent area trains keep their order, as its own plan hangs on that."""
        record, line_ups = self._record, defaultdict(list)
        for gate, terms in self.gates.items():
            if terms.is_open and terms.time is not None and (step := record.gate_step(gate)):
                leg = record.area.legs[gate // 2]
                time = record.paths[gate // 2][-(gate % 2)].time
                line_ups[leg.leaves_by if gate % 2 else leg.enters_by].append((time, step[1], gate))
        for line_up in line_ups.values():
            for (*_, one), (*_, other) in pairwise(sorted(line_up)):
                for first, then in product(record.gate_tracks(one), record.gate_tracks(other)):
                    yield Link(one // 2, first, other // 2, then)
