"""How a corridor stands, in words."""

from railstitch.cli.live.wording import clock_text, show_table
from railstitch.cli.screen import say
from railstitch.formats.railway import Railway
from railstitch.v1 import chief_status_pb2 as wire
from railstitch.wire.status_wording import AREA_STATES, leadership_text


def show_status(status: wire.ChiefStatus, on: Railway) -> None:
    say(clock_text(status.clock, on), leadership_text(status))
    say(
        f"The plan is at revision {status.revision}."
        if status.revision
        else "There is no plan yet."
    )
    rows = [
        (a.area, AREA_STATES.get(a.state, ""), a.heard, a.planned, a.reason) for a in status.areas
    ]
    rows.append(("corridor", "", status.heard, status.planned, ""))
    show_table(("area", "state", "events", "in the plan", ""), rows)
    if status.HasField("last_failure") and not (failure := status.last_failure).is_over:
        say(*f"At {on.clock(failure.at)} it found no plan: {failure.reason}".splitlines())
    if not status.is_connected:
        say("It cannot reach NATS, so all this may be out of date.")
    if status.trials:
        say(f"What-ifs: {', '.join(status.trials)}")
