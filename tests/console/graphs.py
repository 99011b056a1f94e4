"""Situations for the train graph's tests, and ways to read the graph in Chromium."""

import json
from dataclasses import replace

from railstitch.console.view import build_view
from railstitch.model.layout import Closure
from tests.briefing.briefings import briefing_of_plan
from tests.railways import (
    COAL,
    INTERMODAL,
    clock,
    corridor_of,
    eastbound,
    plan_of,
    run,
    two_loops,
    westbound,
)

_POINT_ON = """(path, share) => {
    const point = path.getPointAtLength(path.getTotalLength() * share);
    const { x, y } = point.matrixTransform(path.getScreenCTM());
    return [x, y];
}"""


def closed_meet(planned, until="11:00"):
    """Both trains wait for `middle` to open. Z1 goes first, so C7 then waits 13 minutes more."""
    closure = Closure(track="middle", start=clock("10:00"), end=clock(until), reason="Tamping")
    wait = (closure.end - clock("10:12")) / 60
    area = two_loops(eastbound("Z1", INTERMODAL), westbound("C7", COAL), closures=(closure,))
    railway = corridor_of(area)
    plan = plan_of(
        railway,
        run(area, "Z1", "10:00", "west main1 middle main2 east", {"main1": wait}),
        run(area, "C7", "10:00", "east loop2 middle loop1 west", {"loop2": wait + 13}),
    )
    return railway, planned(plan, briefing=briefing_of_plan(railway, plan))


def with_own_plans(railway, outcome):
    """For the `meet`: T1 alone had C7 coming in at 10:28, five minutes before Y sends it."""
    early = run(railway.areas["T1"], "C7", "10:28", "east main west")
    others = [each for each in outcome.plan.movements if (each.train, each.area) != ("C7", "T1")]
    return railway, replace(outcome, own_plans=(*others, early))


def graph_json(railway, outcome):
    return json.loads(json.dumps(build_view(railway, outcome, title="")["graph"]))


def line_of(page, train):
    return page.locator(f'.graph .train[data-train="{train}"] .line')


async def at_rest(page):
    """Waits until the graph has been drawn for where the view now is."""
    await page.evaluate(
        "new Promise(done => requestAnimationFrame(() => requestAnimationFrame(done)))"
    )
    await page.locator(".graph .plot:not(.moving)").wait_for()


async def point_on(page, train, share):
    await at_rest(page)
    return await line_of(page, train).evaluate(_POINT_ON, share)


async def middle_of(locator):
    box = await locator.bounding_box()
    return box["x"] + box["width"] / 2, box["y"] + box["height"] / 2


async def hours(page):
    await at_rest(page)
    return (await page.locator(".graph .hour").all_text_contents())[::2]


async def place_heights(page):
    await at_rest(page)
    read = """all => all.map(each =>
        [each.querySelector("title").textContent, each.firstChild.y1.baseVal.value])"""
    return dict(await page.locator(".graph .place:has(title)").evaluate_all(read))


async def press(page, *keys):
    await page.locator(".graph").focus()
    for key in keys:
        await page.keyboard.press(key)


async def listen(page, event):
    """From now on, `heard` in the page has the details of these events."""
    add = """name => {
        window.heard = [];
        report.graph.addEventListener(name, event => heard.push(event.detail));
    }"""
    await page.evaluate(add, event)


async def heard(page, *fields):
    return await page.evaluate(
        "fields => heard.map(each => fields.map(field => each[field]))", list(fields)
    )
