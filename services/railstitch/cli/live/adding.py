"""A new train, as it is typed."""

from typing import TYPE_CHECKING, Annotated, Any

import typer

from railstitch.cli.live.options import Train, Wish
from railstitch.cli.status import bad_input
from railstitch.model.changes import AddTrain, CopyTrain
from railstitch.model.layout import Direction
from railstitch.model.trains import Leg, WorkEvent, WorkKind

if TYPE_CHECKING:
    from railstitch.formats.railway import Railway


def _flag(name: str, metavar: str, help: str) -> Any:
    return typer.Option(name, metavar=metavar, help=help)


def add(
    train: Train,
    entry: Annotated[str, typer.Argument(metavar="ENTRY", help="When it is ready, or expected.")],
    like: Annotated[str | None, _flag("--like", "TRAIN", "Run it like this one.")] = None,
    train_class: Annotated[str | None, _flag("--class", "ID", "Its class.")] = None,
    origin: Annotated[str | None, _flag("--from", "PLACE", "Where it enters.")] = None,
    destination: Annotated[str | None, _flag("--to", "PLACE", "Where it leaves.")] = None,
    length: Annotated[str | None, _flag("--length", "N", "In feet or metres, as the area.")] = None,
    max_speed: Annotated[str | None, _flag("--max-speed", "N", "In the area's units.")] = None,
    want: Annotated[str | None, _flag("--want", "TIME", "When it is wanted there.")] = None,
    dwell: Annotated[str | None, _flag("--dwell", "MINUTES", "Its least stop.")] = None,
    work: Annotated[
        list[str] | None, _flag("--work", "KIND:MINUTES:TRACK|TRACK", "Give it once for each.")
    ] = None,
    hazmat: Annotated[bool, typer.Option("--hazmat", help="It may enter no siding.")] = False,
    direction: Annotated[Direction | None, typer.Option(help="If it could run either way.")] = None,
) -> Wish:
    """Run a new train.

    Give --like, or else --class, --from, --to and --length. One that runs through several areas
    is added in each.
    """
    own = (origin, destination, length, max_speed, want, dwell, work, hazmat, direction)

    def copied(on: "Railway") -> CopyTrain:
        assert like is not None
        if any(own):
            raise bad_input("--like", "only --class goes with it. Leave the other flags out.")
        time = on.time(entry, "ENTRY")
        return CopyTrain(train=train, like=like, entry=time, train_class=train_class)

    def described(on: "Railway") -> AddTrain:
        if train_class is None or origin is None or destination is None or length is None:
            raise bad_input("add", "give --like, or all of --class, --from, --to and --length.")
        time = on.time(entry, "ENTRY")
        leg = Leg(
            train=train,
            train_class=train_class,
            length=on.length(length, "--length"),
            max_speed=None if max_speed is None else on.speed(max_speed, "--max-speed"),
            hazmat=hazmat,
            direction=direction or Direction.FORWARD,
            origins=frozenset(origin.split("|")),
            destinations=frozenset(destination.split("|")),
            entry=time,
            want=None if want is None else on.time(want, "--want", time),
            min_dwell=on.minutes(dwell or "0", "--dwell"),
            work=tuple(_work(each, on) for each in work or ()),
        )
        return AddTrain(leg=leg)

    return described if like is None else copied


def _work(text: str, on: "Railway") -> WorkEvent:
    try:
        name, minutes, tracks = text.split(":", 2)
        kind = WorkKind(name)
    except ValueError:
        cause = f"write it like crew_change:15:Track1|Track2. The kinds are {', '.join(WorkKind)}."
        raise bad_input("--work", cause) from None
    duration = on.minutes(minutes, "--work")
    return WorkEvent(kind=kind, duration=duration, tracks=frozenset(tracks.split("|")))
