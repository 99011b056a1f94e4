"""The orchestrator's end of account.proto."""

from railstitch.model.account import Account
from railstitch.model.answers import Share
from railstitch.model.plan import Movement
from railstitch.orchestrator.link import Link
from railstitch.v1 import account_pb2 as wire
from railstitch.v1.coordination_pb2 import Question
from railstitch.wire.plan import plan_from_wire, plan_to_wire
from railstitch.wire.records import record_from_wire, record_to_wire


async def account_for(link: Link, share: Share) -> tuple[Account, tuple[Movement, ...]]:
    """With the movements that the desk had planned alone."""
    gates = (record_to_wire(gate, wire.AccountGate()) for gate in share.gates)
    question = wire.AccountQuestion(plan=plan_to_wire(share.plan), gates=gates)
    answer = await link.ask(Question(account=question))
    return record_from_wire(Account, answer.account), plan_from_wire(answer.own_plan).movements
