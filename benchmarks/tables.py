"""The benchmarks' statistics, and their Markdown tables. None stands for a missing figure."""

import math
import os
import platform
import statistics
import subprocess
from collections.abc import Iterable, Sequence
from pathlib import Path

MISSING = "-"
MEGABYTE = 1 << 20


def known(values: Iterable[float | None]) -> list[float]:
    return [value for value in values if value is not None]


def geometric_mean(values: Iterable[float | None]) -> float | None:
    if not (present := known(values)):
        return None
    return math.exp(statistics.fmean(map(math.log, present))) if min(present) > 0 else 0.0


def mean(values: Iterable[float | None]) -> float | None:
    return statistics.fmean(present) if (present := known(values)) else None


def median(values: Iterable[float | None]) -> float | None:
    return statistics.median(present) if (present := known(values)) else None


def largest(values: Iterable[float | None]) -> float | None:
    return max(known(values), default=None)


def ratio(value: float | None, base: float | None) -> float | None:
    return None if value is None or not base else value / base


def figure(value: float | None, decimals: int = 0) -> str:
    return MISSING if value is None else f"{value:,.{decimals}f}"


def megabytes(size: float | None) -> str:
    return figure(ratio(size, MEGABYTE))


def share(flags: Iterable[bool]) -> str:
    listed = list(flags)
    return f"{sum(listed)}/{len(listed)}"


def table(rows: Sequence[dict[str, str]]) -> str:
    """The keys are the headings. The first column is set left and the others right."""
    lines = [list(rows[0]), *([cell.replace("|", "\\|") for cell in row.values()] for row in rows)]
    first, *widths = (max(3, *map(len, column)) for column in zip(*lines, strict=True))
    lines.insert(1, ["-" * first, *("-" * (width - 1) + ":" for width in widths)])
    set_out = ([name.ljust(first), *map(str.rjust, cells, widths)] for name, *cells in lines)
    return "\n".join(f"| {' | '.join(cells)} |" for cells in set_out)


def hardware() -> str:
    processor = platform.processor() or platform.machine()
    if (listing := Path("/proc/cpuinfo")).exists():
        names = [line for line in listing.read_text().splitlines() if line.startswith("model name")]
        processor = names[0].partition(":")[2].strip() if names else processor
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    return f"{processor}, {cores} cores, {platform.system()}, Python {platform.python_version()}"


def revision() -> str:
    """The commit that is measured, marked if files have changed since."""
    command = ["git", "--no-optional-locks", "rev-parse", "--short", "HEAD"]
    changes = ["git", "--no-optional-locks", "status", "--porcelain", "../services", "."]
    try:
        commit, changed = (
            subprocess.check_output(
                each, cwd=Path(__file__).parent, text=True, stderr=subprocess.DEVNULL
            ).strip()
            for each in (command, changes)
        )
    except (OSError, subprocess.CalledProcessError):
        return "unknown"
    return f"{commit} with changes" if changed else commit


def footnote(seeds: Iterable[int], machine: str | None = None, commit: str | None = None) -> str:
    listed = ", ".join(map(str, seeds))
    return f"Seeds: {listed}. Machine: {machine or hardware()}. Commit: {commit or revision()}."
