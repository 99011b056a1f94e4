"""A live corridor as its desks and its chief see it, through the published ports.

Every plan that is read goes through the independent check, and no revision may go back.
"""

import time
from dataclasses import replace
from functools import cached_property
from itertools import count

import grpc

from railstitch.area.live.facts import as_reported
from railstitch.area.railway.source import RailwaySource
from railstitch.checks.area import check_area
from railstitch.checks.corridor import check_corridor
from railstitch.cli.compose.stack import area_service
from railstitch.model.units import HOUR, MINUTE
from railstitch.v1 import chief_pb2 as chiefs
from railstitch.v1 import desk_pb2 as desks
from railstitch.v1.change_pb2 import Change, DelayReport
from railstitch.v1.chief_pb2_grpc import ChiefServiceStub
from railstitch.v1.chief_status_pb2 import ACTIVITY_REFINING
from railstitch.v1.desk_pb2_grpc import DeskServiceStub
from railstitch.wire.changes import event_from_wire
from railstitch.wire.live_plan import live_plan_from_wire

PATIENCE = 120
"""Seconds."""

_PASSING = (grpc.StatusCode.UNAVAILABLE, grpc.StatusCode.CANCELLED, grpc.StatusCode.NOT_FOUND)
_EAGER = [(f"grpc.{which}_reconnect_backoff_ms", 250) for which in ("initial", "max")]


def eventually(attempt):
    """The first result that is true. A call that finds no service, or no plan yet, is repeated."""
    deadline, last = time.monotonic() + PATIENCE, None
    while time.monotonic() < deadline:
        try:
            if last := attempt():
                return last
        except grpc.RpcError as error:
            if error.code() not in _PASSING:
                raise
            last = error.details()
        time.sleep(0.2)
    raise AssertionError(f"it never happened: {last}")


def silent_in(plan):
    return {share.area for share in plan.areas if share.is_silent}


class Railway:
    def __init__(self, corridor, project, identities):
        self.corridor, self.project, self.identities = corridor, project, identities
        self._channels = []
        self._numbers = count(1)
        self._latest = None
        self.chief = self.chief_at("orchestrator")
        self.desks = {
            area: DeskServiceStub(self.channel(area_service(area), f"desk-{area}"))
            for area in corridor.areas
        }
        self.acknowledged = {area: [] for area in corridor.areas}

    def close(self):
        for channel in self._channels:
            channel.close()

    def channel(self, service, person):
        """With None for the person, it trusts the service but shows no certificate."""
        folder = self.identities / (person or "chief")
        files = ("ca.pem", "key.pem", "cert.pem") if person else ("ca.pem",)
        credentials = grpc.ssl_channel_credentials(*((folder / f).read_bytes() for f in files))
        self._channels.append(grpc.secure_channel(self.address(service), credentials, _EAGER))
        return self._channels[-1]

    def address(self, service):
        (port,) = self.project.inspect(service)["HostConfig"]["PortBindings"]["7400/tcp"]
        return f"127.0.0.1:{port['HostPort']}"

    def chief_at(self, service):
        return ChiefServiceStub(self.channel(service, "chief"))

    def status(self):
        return self.chief.GetChiefStatus(chiefs.GetChiefStatusRequest(), timeout=PATIENCE).status

    def desk_status(self, area):
        request = desks.GetDeskStatusRequest()
        return self.desks[area].GetDeskStatus(request, timeout=PATIENCE).status

    def request(self, change):
        return desks.SubmitChangeRequest(request_id=f"test-{next(self._numbers)}", change=change)

    def send(self, area, request):
        """Again and again, as a desk would, until it is acknowledged."""
        receipt = eventually(lambda: self.desks[area].SubmitChange(request, timeout=PATIENCE))
        event = event_from_wire(receipt.receipt.event)
        if event not in self.acknowledged[area]:
            self.acknowledged[area].append(event)
        return receipt.receipt

    def delay(self, area):
        """A request that makes a train ten minutes late: the first with over an hour to run."""
        plan = self._latest
        coming = (m for m in plan.share(area).movements if m.passages[-1].leave > plan.now + HOUR)
        train = min(coming, key=lambda movement: movement.passages[0].enter).train
        return self.request(Change(delay=DelayReport(train=train, seconds=10 * MINUTE)))

    def stored(self, area):
        request = desks.ListAreaEventsRequest()
        page = eventually(lambda: self.desks[area].ListAreaEvents(request, timeout=PATIENCE))
        return [event_from_wire(event) for event in page.events]

    def begin_planning(self):
        """Returns while the orchestrator and the areas are searching for a better plan."""
        call = self.chief.Replan.future(chiefs.ReplanRequest(refine_seconds=600))
        eventually(lambda: self.status().activity == ACTIVITY_REFINING)
        assert not call.done()
        return call

    def settled(self, silent=frozenset()):
        """A plan with every acknowledged event, in which just these areas are silent."""

        def attempt():
            plan = self.plan()
            has_all = all(
                plan.share(area).heard >= events[-1].sequence
                for area, events in self.acknowledged.items()
                if events and area not in silent
            )
            return has_all and silent_in(plan) == silent and plan

        return eventually(attempt)

    def plan(self):
        answer = self.chief.GetLivePlan(chiefs.GetLivePlanRequest(), timeout=PATIENCE)
        plan = live_plan_from_wire(answer.plan)
        if plan != self._latest:
            assert self._latest is None or plan.revision > self._latest.revision
            assert not self._faults_in(plan)
            self._latest = plan
        return plan

    def faults_in_share(self, share, events):
        area = as_reported(self.corridor.areas[share.area], events, share)
        onward = {leg.train: self._paces.get((leg.train, leg.leaves_by), {}) for leg in area.legs}
        return check_area(area, share.movements, onward=onward).faults

    @cached_property
    def _paces(self):
        """How slowly a train's tail may come in at a boundary, which the area behind allows for."""
        outlines = (RailwaySource(area).outline() for area in self.corridor.areas.values())
        return {(leg.train, leg.enters_by): leg.paces for each in outlines for leg in each.legs}

    def _faults_in(self, plan):
        """Trains may be late at a silent area's boundary, so then each area is judged alone."""
        events = self.acknowledged
        if silent_in(plan):
            return [f for each in plan.areas for f in self.faults_in_share(each, events[each.area])]
        areas = {
            name: as_reported(area, events[name], plan.share(name))
            for name, area in self.corridor.areas.items()
        }
        return check_corridor(replace(self.corridor, areas=areas), plan.plan).faults
