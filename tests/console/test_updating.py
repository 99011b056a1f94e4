"""A page that is given one live plan after another."""

import json
from dataclasses import replace

import pytest
from playwright.async_api import expect

from railstitch.console.view import live_view
from tests.console.reading import cells, open_tab
from tests.railways import clock, minutes

pytestmark = [pytest.mark.slow, pytest.mark.asyncio(loop_scope="module")]


async def update(page, railway, plan, briefing, now="10:30"):
    view = live_view(railway, plan, briefing, now=clock(now), title="Live", cost=7)
    await page.evaluate("text => report.update(JSON.parse(text))", json.dumps(view))


async def test_an_update_keeps_tab_sort_filter_scroll_focus_and_selection(show, briefed):
    railway, outcome = briefed()
    first = outcome.briefing.holds[0]

    def holding(longer):
        holds = (
            replace(first, place=f"Place {n}", end=first.start + minutes(n + longer))
            for n in range(150)
        )
        return replace(outcome.briefing, holds=tuple(holds))

    page = await show(railway, replace(outcome, briefing=holding(1)))
    panel = await open_tab(page, "Holds")
    scrolled = "element => element.scrollTop"
    await panel.get_by_role("button", name="Held").click()
    await panel.get_by_role("searchbox").fill("meet")
    await panel.locator('tbody [tabindex="0"]').press("End")
    await page.keyboard.press("Enter")
    before = await panel.locator(".data-table").evaluate(scrolled)

    await update(page, railway, outcome.plan, holding(2))

    await expect(page.locator("#plan-status")).to_have_text("Live plan")
    await expect(page.locator(":focus td")).to_contain_text(["C7", "2 min", "Place 0"])
    await expect(panel.get_by_role("searchbox")).to_have_value("meet")
    await expect(panel.locator("[aria-sort]")).to_have_text("Held")
    await expect(page.locator(".times h2")).to_have_text("C7")
    assert await panel.locator(".data-table").evaluate(scrolled) == before > 0


async def test_a_zoomed_chart_keeps_its_hours_and_the_clock_moves_on(show, briefed):
    railway, outcome = briefed()
    page = await show(railway, outcome)
    tracks = await open_tab(page, "Tracks")
    first = await tracks.locator(".chart-hour").first.text_content()
    await tracks.get_by_role("application").press("+")
    await expect(tracks.locator(".chart-hour").first).not_to_have_text(first)
    hours = await tracks.locator(".chart-hour").all_text_contents()

    await update(page, railway, outcome.plan, outcome.briefing, now="08:50")
    await expect(cells(await open_tab(page, "Crew calls"), 2)).to_have_text("Call in 6 min")
    await page.evaluate("now => report.setNow(now)", clock("10:30"))

    await expect(cells(page.locator("#crews"), 2)).to_have_text("On duty")
    await expect(page.locator(".figures dd").first).to_have_text("Mon 10:30")
    await open_tab(page, "Tracks")
    await expect(tracks.locator(".chart-now")).to_have_count(1)
    await expect(tracks.locator(".chart-hour")).to_have_text(hours)


async def test_a_live_page_waits_for_its_first_plan_and_leaves_its_slots_alone(show, meet):
    railway, outcome = meet()
    page = await show(railway, replace(outcome, plan=None))
    await page.evaluate("report.slots.side.append(html('input', {'aria-label': 'Reason'}))")
    await update(page, railway, None, None)
    await expect(page.locator("#plan-status")).to_have_text("No plan yet")
    await page.get_by_label("Reason").fill("Tamping")

    await update(page, railway, outcome.plan, None)

    await expect(page.locator(".graph")).to_be_visible()
    await expect(page.locator("#obstacles")).to_be_hidden()
    await expect(page.get_by_role("tab")).to_have_text(["Tracks", "Line-ups", "Delay", "Check"])
    await expect(page.get_by_label("Reason")).to_be_focused()
    await expect(page.get_by_label("Reason")).to_have_value("Tamping")
