"""The list of commands. A command's module is imported only when that command is chosen."""

from pkgutil import resolve_name
from typing import Any

import typer
from typer.core import TyperCommand, TyperGroup

_COMMANDS = {
    "demo": ("commands:demo", "Copy the synthetic demo corridor, and plan it."),
    "plan": ("commands:plan", "Plan a corridor, a RAS territory or a DISPLIB problem."),
    "briefing": ("briefing.commands:briefing", "Read a run's line-ups, crew calls and delay."),
    "why": ("briefing.commands:why", "Say why a train is held, down to the first cause."),
    "check": ("commands:check", "List a plan's conflicts and broken rules, and its cost."),
    "convert": ("convert.command:convert", "Write a railway as a corridor folder or as DISPLIB."),
    "generate": ("commands:generate", "Write a synthetic corridor of any size."),
    "timetable": ("timetable.commands:app", "Make a timetable, rake links and platform charts."),
    "up": ("live.commands:up", "Run a whole corridor live on this machine."),
    "desk": ("live.desk:app", "Change one area of a live corridor, or read its plan."),
    "chief": ("live.chief:app", "Read and steer the plan of a whole live corridor."),
    "replay": ("live.commands:replay", "Feed a synthetic, disturbed day to a live corridor."),
    "serve": ("serve:app", "Run one service until it is told to stop."),
    "secure": ("secure:secure", "Make a corridor's certificates and NATS configuration."),
    "compose": ("compose.command:compose", "Write the Docker Compose file of a live corridor."),
    "health": ("health:health", "Ask whether a service is ready."),
    "backup": ("backup:backup", "Copy a live corridor's events and plans to a file."),
    "restore": ("backup:restore", "Put a backup into a NATS that holds nothing of it."),
}
"""By name: its function or group within this package, and its line in --help."""


class Listing(TyperGroup):
    """Holds a stand-in for each command, which is enough to list, suggest and complete it."""

    def __init__(self, **settings: Any) -> None:
        super().__init__(**settings)
        for name, (_, line) in _COMMANDS.items():
            self.add_command(TyperCommand(name, short_help=line))

    def resolve_command(self, ctx: Any, args: list[str]) -> tuple[str | None, Any, list[str]]:
        name, _, rest = super().resolve_command(ctx, args)
        return name, None if name is None else _load(name), rest


def _load(name: str) -> Any:
    place, _ = _COMMANDS[name]
    found = resolve_name(f"{__package__}.{place}")
    holder = typer.Typer(rich_markup_mode=None)
    if isinstance(found, typer.Typer):
        holder.add_typer(found, name=name)
    else:
        holder.command(name)(found)
    return typer.main.get_group(holder).commands[name]
