from dataclasses import replace

import pytest
import pytest_asyncio
from playwright.async_api import async_playwright, expect

from railstitch.checks.corridor import check_corridor
from railstitch.console.report import write_report
from railstitch.model.briefing import Happening, LogEntry
from railstitch.model.outcome import Cut, Method, Mismatch, Outcome, Reason, Status
from tests.briefing.briefings import briefing_of_plan
from tests.railways import (
    COAL,
    INTERMODAL,
    clock,
    corridor,
    eastbound,
    minutes,
    plan_of,
    run,
    westbound,
    work,
)

PATIENCE = 60_000
"""In milliseconds."""


@pytest_asyncio.fixture(scope="module", loop_scope="module")
async def browser(chromium):
    expect.set_options(timeout=PATIENCE)
    async with async_playwright() as playwright:
        browser = await playwright.chromium.launch(executable_path=chromium)
        yield browser
        await browser.close()


@pytest_asyncio.fixture(loop_scope="module")
async def show(browser, tmp_path):
    """Opens a report from disk, half a world from the railway.

    It must ask for nothing but itself, and raise no error or dialog.
    """
    page = await browser.new_page(
        timezone_id="Asia/Tokyo", offline=True, viewport={"width": 1440, "height": 900}
    )
    page.set_default_timeout(PATIENCE)
    file = tmp_path / "report.html"
    requests, trouble = set(), []
    page.on("request", lambda request: requests.add(request.url))
    for event in ("pageerror", "console", "dialog"):
        page.on(event, lambda what: trouble.append(what))

    async def show(source, outcome, title="Test corridor", comparison=None):
        write_report(source, outcome, file, title=title, comparison=comparison)
        await page.goto(file.as_uri())
        return page

    yield show
    await page.close()
    assert (requests, trouble) == ({file.as_uri()}, [])


@pytest.fixture
def planned():
    """An outcome for a plan made by hand."""

    def planned(plan, **fields):
        fields = {"status": Status.FEASIBLE, "objective": 0, "areas": 1, **fields}
        return Outcome(method=Method.NEGOTIATE, seconds=1.5, plan=plan, **fields)

    return planned


@pytest.fixture
def meet(planned):
    """Two trains set out together from the two ends, and meet in the terminal.

    The first changes crew there for 10 minutes. The second is held for 5, which T1 did not expect.
    """

    def meet(first="Z1", second="C7", at="10:00"):
        at = clock(at)
        railway = corridor(
            eastbound(first, INTERMODAL, at),
            westbound(second, COAL, at),
            in_terminal={first: {"work": (work(),)}},
        )
        t1, y, t2 = railway.areas.values()
        plan = plan_of(
            railway,
            run(t1, first, at, "west main east"),
            run(y, first, at + minutes(22), "west_lead t1 east_lead", {"t1": 10}, "t1"),
            run(t2, first, at + minutes(38), "west main east"),
            run(t2, second, at, "east main west"),
            run(y, second, at + minutes(22), "east_lead t2 west_lead", {"t2": 5}),
            run(t1, second, at + minutes(33), "east main west"),
        )
        late = next(c for c in plan.crossings if (c.train, c.to_area) == (second, "T1"))
        cut = Cut(reason=Reason.SINGLE_TRACK, trains=(first, second), areas=("T1",), place="east")
        return railway, planned(
            plan,
            objective=check_corridor(railway, plan).cost,
            areas=3,
            rounds=2,
            cuts=1,
            first_cuts=(cut,),
            mismatches=(Mismatch(sent=late, expected=replace(late, time=at + minutes(28))),),
        )

    return meet


@pytest.fixture
def briefed(meet):
    """The meet, with its briefing and a log of two lines."""

    def briefed(*names, **fields):
        railway, outcome = meet(*names, **fields)
        cut = f"{outcome.first_cuts[0]}."
        log = (
            LogEntry(seconds=0.5, round=1, happening=Happening.CUT, text=f"T{cut[1:]}"),
            LogEntry(seconds=1.25, round=2, happening=Happening.PLAN, text="The line-ups match."),
        )
        briefing = replace(briefing_of_plan(railway, outcome.plan), log=log)
        return railway, replace(outcome, briefing=briefing)

    return briefed
