"""The rules that area.toml sets."""

from railstitch.formats.rows import Row
from railstitch.model.rulebook import Clearance, Rulebook


def read_rulebook(settings: Row) -> Rulebook:
    if settings["clearance"] is Clearance.HEAD and settings["separation_minutes"] == 0:
        settings.at("clearance").refuse(
            "under head clearance only the separation keeps trains apart, and it is 0. Set "
            'separation_minutes, or use clearance = "tail".'
        )
    if settings["heavy_keeps_main_against"] and "heavy_tons_per_brake" not in settings.lines:
        settings.at("heavy_keeps_main_against").refuse(
            "heavy_keeps_main_against is set, but nothing says which trains are heavy. Set "
            "heavy_tons_per_brake."
        )
    return Rulebook(
        clearance=settings.get("clearance", Clearance.TAIL),
        horizon=settings["horizon"],
        long_trains_in_sidings=settings.get("long_trains_in_sidings", True),
        heavy_tons_per_brake=settings["heavy_tons_per_brake"],
        heavy_keeps_main_against=frozenset(settings.get("heavy_keeps_main_against", ())),
        relief_crew_cost=settings["relief_crew_cost"],
    )
