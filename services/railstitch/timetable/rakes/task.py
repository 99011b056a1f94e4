"""What there is to link, and under which limits."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass

from railstitch.timetable.rakes.waits import Calendar, Room, Wait, standing
from railstitch.timetable.rakes.ways import Ways, Work


@dataclass(frozen=True, kw_only=True)
class Task:
    works: Sequence[Work]
    fixed: Sequence[Wait]
    """The waits inside works, which take room too."""
    stations: Sequence[str]
    rooms: Mapping[str, Room]
    ways: Ways
    calendar: Calendar

    def crowded(self, waits: Iterable[Wait]) -> set[str]:
        """The stations that have no room for these waits."""
        counts = standing([*self.fixed, *waits], self.calendar)
        return {name for name, room in self.rooms.items() if not counts[name].fits(room)}
