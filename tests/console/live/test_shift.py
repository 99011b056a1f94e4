"""A dispatcher's shift, in Chromium, on the real services."""

import asyncio
import re
from contextlib import asynccontextmanager
from urllib.parse import urlsplit

import pytest
from playwright.async_api import expect

from railstitch.model.changes import DelayReport
from railstitch.v1.chief_pb2 import ListEventsRequest
from tests.console.live.consoles import DESK, MARKUP, VIEWER, console_of, steady_corridor
from tests.live.corridors import PATIENCE, end_of
from tests.live.wires import Wire
from tests.railways import clock, minutes

pytestmark = [pytest.mark.slow, pytest.mark.asyncio(loop_scope="module")]

_EXPECTED_NOISE = re.compile("Failed to load resource")


@asynccontextmanager
async def opened(browser, url):
    """Half a world from the railway. It must ask only the console, and raise no error or dialog."""
    page = await browser.new_page(timezone_id="Asia/Tokyo", viewport={"width": 1440, "height": 900})
    page.set_default_timeout(1000 * PATIENCE)
    requests, trouble = [], []
    page.on("request", lambda request: requests.append(request.url))
    page.on("console", lambda said: _EXPECTED_NOISE.match(said.text) or trouble.append(said.text))
    for event in ("pageerror", "dialog"):
        page.on(event, lambda what: trouble.append(what))
    try:
        await page.goto(url)
        await expect(page.locator(".live-status")).to_contain_text("Live")
        yield page
    finally:
        await page.close()
        assert trouble == []
    assert [each for each in requests if not each.startswith(url)] == []
    assert requests.count(f"{url}/") == 1


def region(page, name):
    return page.get_by_role("region", name=name, exact=True)


def button(within, name):
    return within.get_by_role("button", name=name, exact=True)


async def begin(page, kind, **fields):
    editor = region(page, "Change the plan")
    await button(editor, kind).click()
    for name, value in fields.items():
        control = editor.locator(f"[name={name}]")
        is_list = await control.evaluate("control => control.matches('select')")
        await (control.select_option(value) if is_list else control.fill(value))


async def send(page):
    await page.locator(".live-form button.primary").click()
    await expect(page.locator(".live-form")).to_have_count(0)
    return region(page, "What-if")


async def click_on_line(page, train, share):
    """Until it is selected, as a new plan or a banner may move the line from under the pointer."""
    async with asyncio.timeout(PATIENCE):
        while not await page.locator(".times h2", has_text=train).count():
            await page.mouse.click(*await point_on_line(page, train, share))
            await hours_on(page)


async def point_on_line(page, train, share):
    await page.locator(".graph").press("0")
    await hours_on(page)
    await expect(page.locator(".plot.moving")).to_have_count(0)
    return await page.evaluate(
        """([id, share]) => {
            const train = `.sheet .train[data-train="${CSS.escape(id)}"]`;
            const line = document.querySelector(`${train} .line`);
            const point = line.getPointAtLength(share * line.getTotalLength());
            const { x, y } = point.matrixTransform(line.getScreenCTM());
            return [x, y];
        }""",
        [train, share],
    )


async def hours_on(page):
    """Where the time axis has its labels once it is drawn, which tells the zoom and the pan."""
    await page.evaluate("new Promise(requestAnimationFrame)")
    return await page.locator(".graph .hour").evaluate_all(
        "labels => labels.map(label => [label.textContent, label.getBoundingClientRect().x])"
    )


async def lose_the_answer(route):
    await route.fetch(timeout=1000 * PATIENCE)
    await route.abort()


async def stored(live):
    events = (await live.chief.ListEvents(ListEventsRequest())).events
    return sorted((each.area, each.who, each.change.WhichOneof("kind")) for each in events)


async def test_a_chief_tries_changes_and_publishes_discards_and_lifts_them(
    browser, folder, tmp_path
):
    async with (
        steady_corridor(folder, tmp_path) as live,
        console_of(live) as url,
        opened(browser, url) as page,
    ):
        await expect(region(page, "In force")).to_contain_text("No closure, hold, delay or lock")
        await click_on_line(page, MARKUP, 0.1)
        await expect(page.locator(".times h2")).to_contain_text(MARKUP)
        await begin(page, "Hold", until="half past")
        await expect(page.get_by_label("Train", exact=True)).to_have_value(MARKUP)
        await expect(page.locator(".live-form [name=area]")).to_have_value("T2")
        await page.keyboard.press("Enter")
        await expect(page.locator(".live-form")).to_contain_text('Until: "half past" is not a time')
        await page.get_by_role("textbox", name="Until").fill("13:30")
        await page.locator(".live-form [name=track]").select_option("")
        what_if = await send(page)
        await expect(what_if).to_contain_text(f"Hold {MARKUP} until 13:30")
        # Half an hour of a coal train costs 30.
        await expect(what_if.locator("tbody tr")).to_have_text([f"{MARKUP}14:20+30 min+30"])
        await expect(page.locator(".graph .trial").first).to_be_attached()
        await button(what_if, "Discard").click()
        await expect(page.locator(".graph .trial")).to_have_count(0)
        await live.status_where(lambda status: not status.trials)
        assert await stored(live) == []

        await begin(page, "Closure", area="T1", track="west", since="9:30", until="+50")
        await send(page)
        await begin(page, "Priority", train="Z1", train_class="manifest")
        await send(page)
        await expect(what_if).to_contain_text("Close west from 09:30 until 10:20")
        await expect(what_if.locator("tbody tr")).to_have_text(["Z111:10+20 min+100"])
        await button(what_if, "Publish").click()
        await expect(page.locator(".live-done")).to_contain_text("Published as revision")
        plan = await live.plan_where(bool)
        assert (end_of(plan, "Z1"), plan.cost) == (clock("11:10"), 100)
        assert await stored(live) == [("", "bo", "priority"), ("T1", "bo", "closure")]

        in_force = region(page, "In force")
        await expect(page.locator(".live-status")).to_contain_text(f"revision {plan.revision}")
        await expect(in_force).to_contain_text("T1 · bo · 08:00")
        await in_force.get_by_role("button", name="Lift: close west").click()
        await expect(what_if.locator("tbody tr")).to_contain_text(["Z1"])
        await page.route("**/api/publish", lose_the_answer, times=1)
        await button(what_if, "Publish").click()
        await expect(what_if).to_contain_text("Not confirmed")
        await button(what_if, "Publish").click()
        await expect(what_if).to_be_hidden()
        await expect(in_force.get_by_role("listitem")).to_have_text([re.compile("^Rank Z1 as")])
        assert [kind for _, _, kind in await stored(live)] == ["priority", "closure", "lift"]

        await begin(page, "Lock meet", train="Z1", other=MARKUP, area="T1", track="loop")
        await send(page)
        await expect(what_if).to_contain_text(f"Keep Z1 on loop while {MARKUP} goes by")
        await expect(what_if.locator("tbody")).to_contain_text("Z1 other tracks")


async def test_news_leaves_the_view_and_the_form_alone_and_a_stale_edit_is_refused(
    browser, folder, tmp_path
):
    async with (
        steady_corridor(folder, tmp_path) as live,
        console_of(live) as url,
        opened(browser, url) as page,
    ):

        async def delay_z1():
            receipt = await live.submit("T1", DelayReport(train="Z1", seconds=minutes(5)))
            revision = (await live.plan_with(receipt)).revision
            await expect(page.locator(".live-status")).to_have_text(f"● Live · revision {revision}")
            return revision

        await click_on_line(page, "Z1", 0.1)
        whole = await hours_on(page)
        await page.locator(".graph").press("+")
        await begin(page, "Hold", until="11:")
        zoomed = await hours_on(page)
        assert zoomed != whole

        revision = await delay_z1()
        assert await hours_on(page) == zoomed
        await expect(page.locator(".times h2")).to_contain_text("Z1")
        await expect(page.get_by_role("textbox", name="Until")).to_be_focused()
        await page.keyboard.type("00")
        await expect(page.get_by_role("textbox", name="Until")).to_have_value("11:00")

        what_if = await send(page)
        refusal = f'Refused as stale. Train "Z1" was replanned in revision {revision}'
        await expect(what_if).to_contain_text(refusal)
        await expect(button(what_if, "Publish")).to_be_disabled()
        await button(what_if, f"Try again on revision {revision}").click()
        await expect(button(what_if, "Publish")).to_be_enabled()

        revision = await delay_z1()
        await button(what_if, "Publish").click()
        await expect(what_if).to_contain_text(f"was replanned in revision {revision}")
        assert [kind for _, _, kind in await stored(live)] == ["delay", "delay"]


async def test_a_lost_link_marks_the_plan_stale_and_heals(browser, folder, tmp_path):
    async with (
        steady_corridor(folder, tmp_path) as live,
        console_of(live) as url,
        Wire(urlsplit(url).port) as wire,
        opened(browser, wire.url.replace("nats:", "http:")) as page,
    ):
        status, alarms = page.locator(".live-status"), page.locator(".live-alarms")
        await begin(page, "Delay", train=MARKUP, minutes="10")
        publish = button(await send(page), "Publish")
        await expect(publish).to_be_enabled()

        wire.cut()
        await expect(alarms).to_contain_text("Connection lost")
        await expect(status).to_contain_text("Stale")
        await expect(page).to_have_title(re.compile("^STALE"))
        await expect(publish).to_be_disabled()
        receipt = await live.submit("T1", DelayReport(train="Z1", seconds=minutes(5)))
        revision = (await live.plan_with(receipt)).revision
        wire.heal()
        await expect(status).to_have_text(f"● Live · revision {revision}")
        await expect(alarms).to_be_empty()
        await expect(publish).to_be_enabled()

        await live.stop("orchestrator")
        await expect(alarms).to_contain_text("The console cannot reach the orchestrator")
        await expect(publish).to_be_disabled()
        await page.get_by_role("tab", name="Services").click()
        await expect(page.locator(".live-services")).to_contain_text("Out of reach")
        await live.start("orchestrator")
        await expect(status).to_contain_text("Live")
        await expect(page.locator(".live-services")).to_contain_text("Leads")


async def test_a_viewer_has_nothing_to_edit_with_and_a_desk_has_its_own_area(
    browser, folder, tmp_path
):
    async with steady_corridor(folder, tmp_path) as live:
        async with console_of(live, DESK) as url, opened(browser, url) as page:
            await expect(button(page, "Priority")).to_have_count(0)
            await begin(page, "Delay", train="Z1", minutes="10")
            await expect(page.locator(".live-form [name=area] option")).to_have_text(["T1"])
            what_if = await send(page)
            await expect(what_if.locator("tbody tr")).to_contain_text(["Z110:32+10 min"])
            await button(what_if, "Publish").click()
            await expect(page.locator(".live-done")).to_have_text("Stored: Z1 is 10 min late.")
            assert await stored(live) == [("T1", "ann", "delay")]

        async with console_of(live, VIEWER) as url, opened(browser, url) as page:
            await expect(region(page, "In force")).to_contain_text("Z1 is 10 min late")
            await click_on_line(page, "Z1", 0.1)
            await expect(page.locator(".times h2")).to_contain_text("Z1")
            await expect(page.get_by_role("button", name=re.compile("^(Lift|Hold)"))).to_have_count(
                0
            )
