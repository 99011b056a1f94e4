"""An orchestrator's status in words."""

from railstitch.v1 import chief_status_pb2 as wire

_ACTIVITIES = {
    wire.ACTIVITY_IDLE: "waits for an event",
    wire.ACTIVITY_REPLANNING: "is replanning",
    wire.ACTIVITY_REFINING: "is searching for a better plan",
    wire.ACTIVITY_TRYING: "is planning a what-if",
}
AREA_STATES = {
    wire.AREA_STATE_AWAITED: "awaited",
    wire.AREA_STATE_ANSWERING: "answering",
    wire.AREA_STATE_SILENT: "silent",
}


def leadership_text(status: wire.ChiefStatus) -> str:
    if status.is_leader:
        activity = _ACTIVITIES.get(status.activity, "is busy")
        return f"The orchestrator at {status.address} leads in term {status.term}, and {activity}."
    leader = f"The leader is at {status.leader}" if status.leader else "None leads"
    return f"The orchestrator at {status.address} stands by. {leader}."
