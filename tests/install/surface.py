"""The public names of today, by owner. `python -m tests.install.surface` records new ones."""

import dataclasses
import inspect
from pathlib import Path

import railstitch
from railstitch.cli import status
from tests.cli.surface import commands

RECORD = Path(__file__).with_name("surface.txt")


def recorded():
    """A line of the record is an owner, a colon and the names that it has. `#1` is an argument."""
    lines = (line.partition(":") for line in RECORD.read_text().splitlines())
    return {owner: names.split() for owner, _, names in lines}


def today():
    return {**dict(_python()), **dict(_commands())}


def _python():
    yield "import railstitch", railstitch.__all__
    for function in (railstitch.read_problem, railstitch.solve):
        yield f"{function.__name__}()", list(inspect.signature(function).parameters)
    fields = [each.name for each in dataclasses.fields(railstitch.Solution)]
    yield "Solution", [n for n in (*fields, *vars(railstitch.Solution)) if not n.startswith("_")]


def _commands():
    yield (
        "exit status",
        [f"{name}={value}" for name, value in vars(status).items() if name.isupper()],
    )
    for words, command in commands().items():
        arguments = [each for each in command.params if each.param_type_name == "argument"]
        names = []
        for each in command.params:
            own = [f"#{arguments.index(each) + 1}"] if each in arguments else each.opts
            names += [*own, *each.secondary_opts, *([f"${each.envvar}"] if each.envvar else [])]
            names += [f"{own[0]}={choice}" for choice in _choices(each)]
        yield " ".join(words), names


def _choices(parameter):
    return [getattr(each, "value", each) for each in parameter.type_descriptor.choices or ()]


if __name__ == "__main__":
    before, now = recorded() if RECORD.exists() else {}, today()
    both = {o: dict.fromkeys([*before.get(o, ()), *now.get(o, ())]) for o in before | now}
    RECORD.write_text("".join(" ".join([f"{o}:", *names]) + "\n" for o, names in both.items()))
