"""A desk's own planner, as small as one can be. To run it for the territory in FOLDER:

    python -m railstitch.examples.planner FOLDER --listen 127.0.0.1:7500

It borrows Railstitch's routing. Yours would call its own system in `PlanMovements`.
"""

import argparse
import threading
from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from pathlib import Path

import grpc

from railstitch.area.classic.territory import TerritoryPlanner
from railstitch.area.railway.source import RailwaySource
from railstitch.engine.warmup import warm_up
from railstitch.formats.area import read_area
from railstitch.model.area import Area
from railstitch.model.errors import InputError
from railstitch.runtime.addresses import loopback
from railstitch.v1.planner_pb2 import PlanMovementsRequest, PlanMovementsResponse, TrainTimes
from railstitch.v1.planner_pb2_grpc import (
    OutsidePlannerServiceServicer,
    add_OutsidePlannerServiceServicer_to_server,
)
from railstitch.wire.classic import ask_from_wire, terms_from_train_times
from railstitch.wire.plan import plan_to_wire


class ExamplePlanner(OutsidePlannerServiceServicer):
    def __init__(self, area: Area) -> None:
        self._source = RailwaySource(area)
        self._legs = {leg.train: number for number, leg in enumerate(area.legs)}
        self._runs: dict[str, TerritoryPlanner] = {}

    def PlanMovements(
        self, request: PlanMovementsRequest, context: grpc.ServicerContext
    ) -> PlanMovementsResponse:
        area = self._source.area.id
        if request.area != area or {each.train for each in request.trains} != self._legs.keys():
            context.abort(grpc.StatusCode.INVALID_ARGUMENT, f"this plans only the trains of {area}")
        if request.run not in self._runs:
            self._runs = {request.run: self._start(request.trains)}
        planner = self._runs[request.run]
        asks = [ask_from_wire(self._legs[each.train], each) for each in request.trains]
        if planner.plan(asks, request.seconds).cut is not None:
            return PlanMovementsResponse(no_plan=True)
        return PlanMovementsResponse(movements=plan_to_wire(planner.finish().plan).movements)

    def _start(self, trains: Sequence[TrainTimes]) -> TerritoryPlanner:
        in_order = sorted(trains, key=lambda each: self._legs[each.train])
        terms = list(map(terms_from_train_times, self._source.own_terms(), in_order))
        return TerritoryPlanner(self._source, terms, seed=0, stop=threading.Event())


def start(planner: OutsidePlannerServiceServicer, listen: str) -> tuple[grpc.Server, str]:
    """Gives the running server and its address."""
    host, port = loopback(listen)
    server = grpc.server(ThreadPoolExecutor(1), options=[("grpc.so_reuseport", 0)])
    add_OutsidePlannerServiceServicer_to_server(planner, server)
    port = server.add_insecure_port(f"{host}:{port}")
    server.start()
    return server, f"{host}:{port}"


def main() -> None:
    parser = argparse.ArgumentParser(description="Serve an example planner for one territory.")
    parser.add_argument("folder", type=Path, help="the territory's folder")
    parser.add_argument("--listen", default="127.0.0.1:7500", metavar="HOST:PORT")
    arguments = parser.parse_args()
    try:
        area = read_area(arguments.folder)
        warm_up()
        server, address = start(ExamplePlanner(area), arguments.listen)
    except (InputError, RuntimeError) as error:
        parser.error(str(error))
    print(f"Ready. Plan with --planner {area.id}={address}", flush=True)
    with suppress(KeyboardInterrupt):
        server.wait_for_termination()


if __name__ == "__main__":
    main()
