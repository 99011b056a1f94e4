"""How a corridor stands, in words."""

from railstitch.cli.live.railway import Railway
from railstitch.cli.live.wording import clock_text, show_table
from railstitch.cli.screen import say
from railstitch.v1 import chief_status_pb2 as wire

_ACTIVITIES = {
    wire.ACTIVITY_IDLE: "waits for an event",
    wire.ACTIVITY_REPLANNING: "is replanning",
    wire.ACTIVITY_REFINING: "is searching for a better plan",
    wire.ACTIVITY_TRYING: "is planning a what-if",
}
_STATES = {
    wire.AREA_STATE_AWAITED: "awaited",
    wire.AREA_STATE_ANSWERING: "answering",
    wire.AREA_STATE_SILENT: "silent",
}


def show_status(status: wire.ChiefStatus, on: Railway) -> None:
    say(clock_text(status.clock, on), _leadership(status))
    say(
        f"The plan is at revision {status.revision}."
        if status.revision
        else "There is no plan yet."
    )
    rows = [(a.area, _STATES.get(a.state, ""), a.heard, a.planned, a.reason) for a in status.areas]
    rows.append(("corridor", "", status.heard, status.planned, ""))
    show_table(("area", "state", "events", "in the plan", ""), rows)
    if status.HasField("last_failure") and not (failure := status.last_failure).is_over:
        say(*f"At {on.clock(failure.at)} it found no plan: {failure.reason}".splitlines())
    if not status.is_connected:
        say("It cannot reach NATS, so all this may be out of date.")
    if status.trials:
        say(f"What-ifs: {', '.join(status.trials)}")


def _leadership(status: wire.ChiefStatus) -> str:
    if status.is_leader:
        activity = _ACTIVITIES.get(status.activity, "is busy")
        return f"The orchestrator at {status.address} leads in term {status.term}, and {activity}."
    leader = f"The leader is at {status.leader}" if status.leader else "None leads"
    return f"The orchestrator at {status.address} stands by. {leader}."
