"""What the data does not say. None of these figures is the railway's own."""

from railstitch.checks.wording import duration
from railstitch.model.units import MINUTE

WINDOW = 3 * MINUTE
HEADWAY = 3 * MINUTE
DWELL = 30
LONGEST_DWELL = 3 * MINUTE
PLATFORM_GAP = 90
TURNAROUND = 3 * MINUTE
PUSH_IN = PULL_OUT = 90
STEP = 30

CHANGE_OF_LINE = "BORIVALI"
LINE_PLATFORMS = {
    ("slow", True): "1",
    ("slow", False): "2",
    ("fast", True): "3",
    ("fast", False): "4",
}
"""By pair of lines, and whether it is down."""
MORE_PLATFORMS = {
    "MUMBAI CENTRAL": 0,
    "DADAR": 1,
    "BANDRA": 1,
    "ANDHERI": 3,
    "GOREGAON": 1,
    "BORIVALI": 4,
    "BHAYANDAR": 2,
    "VASAI ROAD": 2,
    "VIRAR": 2,
}
"""At the main stations, which are also those where a train may be held."""


def stated(headway: int) -> list[str]:
    counts = (f"{name.title()} {len(LINE_PLATFORMS) + n}" for name, n in MORE_PLATFORMS.items())
    return [
        "Lines: slow and fast, up and down, from Churchgate to Virar. The data has no harbour "
        "line or long-distance trains, so none take up room.",
        "A service that skips a station runs on the fast lines, and any other on the slow. "
        f"Beyond {CHANGE_OF_LINE.title()}, one that calls everywhere takes the line on which its "
        "published times have fewer conflicts, over a crossover that forks from one line and "
        "joins the other.",
        f"Headway: {duration(headway)} at both ends of every line, and at forks and joins.",
        "Run time between two halts: the median of the published times, less the dwell.",
        f"Dwell: {duration(DWELL)}, and up to {duration(LONGEST_DWELL)} at the main stations.",
        f"Platforms: one for each of the four lines. The main stations have: {', '.join(counts)}. "
        "A through train uses its own line's or an extra one. One that starts or ends uses an "
        "extra one or either of its pair of lines', and at Churchgate and Virar any.",
        f"A platform is empty for {duration(PLATFORM_GAP)} between trains. Turnaround takes "
        f"{duration(TURNAROUND)}, and push-in and pull-out {duration(PUSH_IN)} each. Stabling has "
        "no limit.",
        f"Every listed service runs, and starts within {duration(WINDOW)} of its published time.",
    ]
