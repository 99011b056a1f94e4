"""Rules that the user sets for one run, in place of what the areas' files say."""

from dataclasses import dataclass, replace
from pathlib import Path

from railstitch.formats.mistakes import listed, refusal
from railstitch.model.corridor import Corridor
from railstitch.model.rulebook import Clearance, Rulebook
from railstitch.model.units import MINUTE


@dataclass(frozen=True, kw_only=True)
class Overrides:
    clearance: Clearance | None = None
    horizon: float | None = None
    """Minutes from the start of the area that starts first."""

    def given(self) -> list[str]:
        return [name for name, value in vars(self).items() if value is not None]

    def applied_to(self, corridor: Corridor, path: Path) -> Corridor:
        """Raises InputError, naming the path, if the corridor cannot run so."""
        if not self.given():
            return corridor
        unseparated = [area.id for area in corridor.areas.values() if not area.separation]
        if self.clearance is Clearance.HEAD and unseparated:
            raise refusal(
                path,
                "under head clearance only the separation keeps trains apart, and it is 0 in "
                f"{listed(unseparated)}. Set separation_minutes there, or use tail clearance.",
            )
        start = min(area.start for area in corridor.areas.values())
        areas = {
            id: replace(area, rules=self._over(area.rules, start))
            for id, area in corridor.areas.items()
        }
        return replace(corridor, areas=areas)

    def _over(self, rules: Rulebook, start: int) -> Rulebook:
        horizon = rules.horizon if self.horizon is None else start + round(self.horizon * MINUTE)
        return replace(rules, clearance=self.clearance or rules.clearance, horizon=horizon)


NO_OVERRIDES = Overrides()
