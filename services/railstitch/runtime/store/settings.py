"""How streams are set up. Each records the store's format and its retention."""

import math
from dataclasses import dataclass
from functools import partial

from railstitch.model.errors import InputError, Mistake
from railstitch.runtime.store.errors import StoreFormatError
from railstitch.runtime.store.names import LEASE, Place
from railstitch.runtime.store.retrying import Hiccup, patiently
from railstitch.runtime.store.stream import Json, Stream

FORMAT = 1
REPLICAS = (1, 3, 5)
_MOST_DAYS = 36500


@dataclass(frozen=True, kw_only=True)
class StoreSettings:
    replicas: int = 1
    keep_days: float = 30.0
    """An event is kept at least so long, and in any case until a snapshot has taken it in."""
    keep_plans: int = 1000
    """At least so many of the last plans are kept."""

    def __post_init__(self) -> None:
        mistakes = []
        if self.replicas not in REPLICAS:
            mistakes.append(Mistake("--replicas", "give 1 for one NATS server, or else 3 or 5."))
        if not (math.isfinite(self.keep_days) and 0 <= self.keep_days <= _MOST_DAYS):
            mistakes.append(Mistake("--keep-days", f"give a number from 0 to {_MOST_DAYS}."))
        if self.keep_plans < 1:
            mistakes.append(Mistake("--keep-plans", "give 1 or more."))
        if mistakes:
            raise InputError(mistakes)


def config_of(place: Place, settings: StoreSettings, *, is_restoring: bool = False) -> Json:
    return {
        "name": place.stream,
        "subjects": [place.subject(">")],
        "storage": "file",
        "num_replicas": settings.replicas,
        "max_msgs": 1 if place.part == LEASE else -1,
        "deny_delete": True,
        "metadata": {
            "railstitch.format": str(FORMAT),
            "railstitch.part": place.part,
            "railstitch.keep_days": str(settings.keep_days),
            "railstitch.keep_plans": str(settings.keep_plans),
            "railstitch.state": "restoring" if is_restoring else "ready",
        },
    }


def note_in(info: Json, name: str) -> str:
    return str(info["config"].get("metadata", {}).get(f"railstitch.{name}", "unknown"))


def is_restoring(info: Json) -> bool:
    return note_in(info, "state") == "restoring"


def usable(info: Json) -> Json:
    """The same, if this release may use the stream now."""
    if (found := note_in(info, "format")) != str(FORMAT):
        raise StoreFormatError(
            f"the stream {info['config']['name']} is in store format {found}, and this release "
            f"knows only format {FORMAT}. Upgrade Railstitch, or restore a backup that this "
            "release made into an empty NATS."
        )
    if is_restoring(info):
        raise Hiccup("a restore is under way. If it was cut short, run it again")
    return info


def settings_in(info: Json) -> StoreSettings:
    return StoreSettings(
        replicas=usable(info)["config"]["num_replicas"],
        keep_days=float(note_in(info, "keep_days")),
        keep_plans=int(note_in(info, "keep_plans")),
    )


async def set_up(streams: list[Stream], settings: StoreSettings) -> None:
    """Makes the streams that are missing, and brings the others' settings up to date."""

    async def bring_in_line(stream: Stream) -> None:
        info = await stream.info_if_any()
        if info is None or settings_in(info) != settings:
            await stream.configure(config_of(stream.place, settings), is_new=info is None)

    for stream in streams:
        await patiently(partial(bring_in_line, stream))
