"""An area's end of account.proto."""

from collections.abc import Sequence

from railstitch.area.account.displib import displib_account
from railstitch.area.account.railway import railway_account
from railstitch.area.displib.source import DisplibSource
from railstitch.area.railway.source import RailwaySource
from railstitch.area.source import Source
from railstitch.model.answers import GateTime
from railstitch.model.outline import LegTerms
from railstitch.v1 import account_pb2 as wire
from railstitch.wire.plan import plan_from_wire
from railstitch.wire.records import record_to_wire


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
