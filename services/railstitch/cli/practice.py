"""A timetabled plan beside today's practice."""

import asyncio

from railstitch.cli.briefing.wording import show_table
from railstitch.cli.inputs import Input
from railstitch.cli.screen import say
from railstitch.model.corridor import Corridor
from railstitch.model.outcome import Outcome
from railstitch.model.punctuality import Comparison, Score
from railstitch.practice.comparing import compare, has_timetable
from railstitch.practice.corridor import Practised, todays_practice
from railstitch.practice.effort import out_of_time
from railstitch.runtime.threads import abandonable

_LEAST_SECONDS, _MOST_SECONDS = 2.0, 10.0
_SHARE_OF_TIME_LIMIT = 0.2
_BANDS = ">on time|>3 to 6\nmin late|>over 6\nmin late"


async def beside_practice(source: Input, outcome: Outcome, time_limit: float) -> Comparison | None:
    """None without a timetable or a plan."""
    plan, cost = outcome.plan, outcome.objective
    if plan is None or cost is None or not isinstance(source, Corridor):
        return None
    if not has_timetable(source):
        return None
    seconds = max(_LEAST_SECONDS, min(_MOST_SECONDS, _SHARE_OF_TIME_LIMIT * time_limit))
    return compare(source, plan, cost, await _practised(source, seconds))


async def _practised(corridor: Corridor, seconds: float) -> Practised:
    """The plan is worth more than its yardstick, so nothing here may keep it from the user."""
    try:
        async with asyncio.timeout(seconds):
            return await abandonable(lambda: todays_practice(corridor, seconds=seconds))
    except TimeoutError:
        return Practised(failure=out_of_time(seconds))
    except Exception as error:
        return Practised(failure=f"it broke down with {error!r}")


def show_comparison(comparison: Comparison) -> None:
    rows = [("this plan", *_figures(comparison.plan))]
    if comparison.practice is not None:
        rows.append(("today's practice", *_figures(comparison.practice)))
    headings = f"|>cost|{_BANDS}" if comparison.plan.punctuality else "|>cost"
    show_table(
        "Beside today's practice: conflicts settled one at a time, by priority", headings, rows
    )
    if comparison.practice is None:
        say(f"Today's practice finds no safe plan: {comparison.failure}.")
    elif comparison.practice.cost < comparison.plan.cost:
        say("Today's practice costs less than this plan. Raise --time-limit, or add --exact.")


def _figures(score: Score) -> list[str]:
    cost, punctuality = f"{score.cost:,.2f}", score.punctuality
    if punctuality is None:
        return [cost]
    return [cost, *(f"{each:,} ({each / punctuality.trains:.0%})" for each in punctuality.bands)]
