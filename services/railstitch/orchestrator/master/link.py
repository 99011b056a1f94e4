"""The orchestrator's end of master.proto."""

from railstitch.model.clauses import Offer, Review, Sketch
from railstitch.orchestrator.link import Link
from railstitch.v1 import coordination_pb2, master_pb2
from railstitch.wire.master import clause_from_wire, offer_to_wire, sketch_from_wire


async def sketch(link: Link, seconds: float) -> Sketch | None:
    """None if the time ran out."""
    answer = await _ask(link, master_pb2.MasterQuestion(seconds=seconds, sketch=True))
    return sketch_from_wire(answer.sketch) if answer.HasField("sketch") else None


async def review(link: Link, offer: Offer, seconds: float) -> Review:
    question = master_pb2.MasterQuestion(seconds=seconds, review=offer_to_wire(offer))
    answer = await _ask(link, question)
    return Review(tuple(map(clause_from_wire, answer.clauses)), answer.is_kept)


async def _ask(link: Link, question: master_pb2.MasterQuestion) -> master_pb2.MasterAnswer:
    return (await link.ask(coordination_pb2.Question(master=question))).master
