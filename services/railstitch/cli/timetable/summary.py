"""summary.json, which --json prints too."""

from collections.abc import Iterable

from railstitch.cli.timetable.result import Result, Trouble
from railstitch.model.suburban.clock import clock_text
from railstitch.model.suburban.services import Timetable

FORMAT = 1
_SECONDS_DECIMALS = 3


def counts(command: str, timetable: Timetable, fleet: int | None) -> dict[str, object]:
    return {
        "format": FORMAT,
        "command": command,
        "name": timetable.network.name,
        "day": timetable.day.isoformat() if timetable.day else None,
        "services": len(timetable.services),
        "rakes": fleet,
        "unplaced": [id for id, service in timetable.services.items() if not service.timings],
    }


def findings(result: Result, seconds: float) -> dict[str, object]:
    return {
        "status": result.status.value,
        **result.facts,
        "seconds": round(seconds, _SECONDS_DECIMALS),
        "troubles": trouble_records(result.troubles),
        "notices": list(result.notices),
    }


def trouble_records(troubles: Iterable[Trouble]) -> list[dict[str, object]]:
    return [
        {
            "text": each.text,
            "services": list(each.services),
            "places": list(each.places),
            "time": None if each.time is None else clock_text(each.time),
        }
        for each in troubles
    ]
