"""The commands as the shell sees them."""

from functools import cache

import typer

from railstitch.cli.app import app


@cache
def commands():
    """Every command and group, by its words from `railstitch` on."""
    return dict(_walk(("railstitch",), typer.main.get_command(app)))


def flags_of(command):
    options = (each for each in command.params if each.param_type_name == "option")
    return [name for each in options for name in (*each.opts, *each.secondary_opts)]


def _walk(words, command):
    yield words, command
    for name in getattr(command, "commands", ()):
        _, found, _ = command.resolve_command(typer.Context(command), [name])
        yield from _walk((*words, name), found)
