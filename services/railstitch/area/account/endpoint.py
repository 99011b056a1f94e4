"""An area's end of account.proto."""

import logging
from collections.abc import Sequence

from railstitch.area.account.displib import displib_account
from railstitch.area.account.railway import railway_account
from railstitch.area.displib.source import DisplibSource
from railstitch.area.railway.source import RailwaySource
from railstitch.area.source import Source
from railstitch.checks.verdict import UnsafePlanError
from railstitch.engine.problem import Schedule
from railstitch.model.answers import GateTime
from railstitch.model.outline import LegTerms
from railstitch.v1 import account_pb2 as wire
from railstitch.v1 import plan_pb2
from railstitch.wire.plan import plan_from_wire, plan_to_wire
from railstitch.wire.records import record_to_wire

_log = logging.getLogger(__name__)


class AccountEndpoint:
    """Lasts for one run. An account leaves nothing to chance, and is too quick to cut short."""

    def __init__(self, source: Source, terms: Sequence[LegTerms]) -> None:
        self._source, self._terms = source, terms

    def answer(self, question: wire.AccountQuestion) -> wire.AccountAnswer:
        source, plan = self._source, plan_from_wire(question.plan)
        if isinstance(source, RailwaySource):
            account = railway_account(source.area, self._terms, plan.movements)
        elif isinstance(source, DisplibSource):
            gates = (GateTime(each.gate, each.track, each.time) for each in question.gates)
            account = displib_account(source.part, plan.events, gates)
        else:
            raise TypeError(f"a {type(source).__name__} cannot account for a plan")
        return record_to_wire(account, wire.AccountAnswer())

    def own_plan(self, alone: Schedule | None) -> plan_pb2.Plan | None:
        """The desk's own movements, checked. A plan is never lost for the sake of this picture."""
        if alone is None or not isinstance(self._source, RailwaySource):
            return None
        try:
            return plan_to_wire(self._source.plan(self._terms, alone))
        except UnsafePlanError as error:
            _log.warning("the plan that the desk made alone is left out: %s", error)
            return None
