"""`railstitch timetable example`."""

import shlex
import shutil
from pathlib import Path

from railstitch.cli.new_folder import new_folder
from railstitch.cli.screen import say
from railstitch.examples import SUBURBAN


def copy_example(out: Path) -> None:
    with new_folder(out) as draft:
        for file in SUBURBAN.iterdir():
            shutil.copyfile(file, draft / file.name)
    folder, built = shlex.quote(str(out)), shlex.quote(f"{out.resolve()}-built")
    say(f"Wrote a synthetic suburban railway to {out}.")
    say(f"Next: railstitch timetable build {folder} --out {built}")
