"""Reading any kind of problem."""

import os
from pathlib import Path
from typing import Literal

from railstitch.api.arguments import check_positive
from railstitch.api.posing import Problem
from railstitch.formats.inputs import read_input
from railstitch.formats.overrides import Overrides
from railstitch.model.rulebook import LONGEST_HORIZON, Clearance


def read_problem(
    path: str | os.PathLike[str],
    *,
    clearance: Literal["head", "tail"] | None = None,
    horizon: float | None = None,
) -> Problem:
    """Read a corridor folder, a RAS folder or a DISPLIB file.

    `clearance`, and `horizon` in minutes from the start, replace the settings of a railway's
    areas. Raises InputError with every mistake found.
    """
    if clearance not in (None, *Clearance):
        raise ValueError(f'clearance must be "head" or "tail", not {clearance!r}.')
    if horizon is not None:
        check_positive("horizon", horizon, LONGEST_HORIZON, "minutes")
    counted_from = None if clearance is None else Clearance(clearance)
    return read_input(Path(path), Overrides(clearance=counted_from, horizon=horizon))
