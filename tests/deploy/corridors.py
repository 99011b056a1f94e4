"""A small synthetic corridor whose areas have awkward names."""

import re

from railstitch.formats.corridor import write_corridor
from railstitch.synthetic.corridor import generate

AWKWARD = {"T1": "Zürich $HOME=#1", "T2": "nats", "T3": "-東 {yard}'s"}


def write_awkward_corridor(folder):
    write_corridor(generate(seed=1, territories=2, trains=4, hours=3, miles=(30, 40)), folder)
    for file in (folder / "corridor.toml", folder / "boundaries.csv", *folder.glob("*/area.toml")):
        file.write_text(re.sub(r"\bT[123]\b", lambda found: AWKWARD[found[0]], file.read_text()))
    for usual, awkward in AWKWARD.items():
        (folder / usual).rename(folder / awkward)
    return folder
