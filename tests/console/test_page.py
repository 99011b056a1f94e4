"""report.html, opened from disk in Chromium, half a world from the railway."""

import re
from collections import Counter
from dataclasses import replace

import pytest
from playwright.async_api import expect

from railstitch.console.assets import SCRIPTS, bundle
from railstitch.formats.displib import read_displib, read_solution
from railstitch.model.outcome import Cut, Reason, Status
from tests.console.reading import MARKUP, cells, open_tab
from tests.railways import corridor_of, eastbound, one_loop, plan_of, run

pytestmark = pytest.mark.asyncio(loop_scope="module")

LIGHT, DARK = "rgb(243, 244, 246)", "rgb(14, 17, 22)"
TABS = [
    "Before and after",
    "Tracks",
    "Line-ups",
    "Deviations",
    "Crew calls",
    "Dwell",
    "Delay",
    "Holds",
    "Check",
]


async def test_no_script_takes_a_name_that_another_has():
    names = re.findall(r"^(?:function|class|const|let) (\w+)", bundle(SCRIPTS), re.MULTILINE)

    assert [name for name, count in Counter(names).items() if count > 1] == []


async def test_the_page_gives_the_run_and_makes_a_tab_only_when_it_is_opened(show, briefed):
    page = await show(*briefed())

    await expect(page.locator("#plan-status")).to_have_text("Plan found")
    await expect(page.locator(".facts")).to_contain_text("Mon 2 Mar 2026 10:00 to 11:00")
    await expect(page.locator(".figures dd")).to_have_text(["5", "5 min", "2", "3", "1", "2", "1"])
    await expect(page.get_by_role("tab")).to_have_text(TABS)
    await expect(page.locator(".panes")).to_have_count(1)
    await expect(await open_tab(page, "Check")).to_contain_text("passed the independent check")
    await expect(page.locator(".panes")).to_have_count(2)


async def test_keys_go_through_the_tabs_resize_the_dock_and_select_a_train(show, briefed):
    page = await show(*briefed())
    grip, dock = page.get_by_role("separator"), page.locator(".dock")
    usual = (await dock.bounding_box())["height"]

    await page.get_by_role("button", name="Skip to the reports").press("Enter")
    for key in ("End", "ArrowLeft", "ArrowLeft"):
        await page.keyboard.press(key)
    await expect(page.get_by_role("tab", selected=True)).to_have_text("Delay")
    await expect(page.get_by_role("tab", selected=True)).to_be_focused()

    await page.locator('#delay tbody [tabindex="0"]').press("ArrowDown")
    await page.keyboard.press("Enter")
    await expect(page.locator(".times h2")).to_have_text("Z1")
    await expect(page.get_by_role("row", selected=True)).to_be_focused()

    await grip.press("ArrowUp")
    assert (await dock.bounding_box())["height"] > usual
    await grip.press("Enter")
    await expect(page.get_by_role("tabpanel")).to_have_count(0)


async def test_the_tabs_follow_the_graphs_area_and_selection(show, briefed):
    page = await show(*briefed())
    lineups = await open_tab(page, "Line-ups")

    await page.get_by_label("Area shown").select_option("T2")
    await page.locator(".graph").press("n")

    await expect(cells(lineups, 1)).to_have_text(["Y-T2", "Y-T2"])
    chosen = await page.locator(".times h2").text_content()
    await expect(lineups.get_by_role("row", selected=True)).to_contain_text(chosen)
    await page.get_by_role("button", name="Show all areas").click()
    await expect(cells(lineups, 1)).to_have_count(4)


async def test_the_theme_follows_the_system_until_one_is_chosen_and_paper_is_light(show, meet):
    page = await show(*meet())
    body = page.locator("body")

    await expect(body).to_have_css("background-color", LIGHT)
    await page.emulate_media(color_scheme="dark")
    await expect(body).to_have_css("background-color", DARK)
    await page.get_by_label("Theme").select_option("light")
    await expect(body).to_have_css("background-color", LIGHT)
    await page.get_by_label("Theme").select_option("dark")
    await page.emulate_media(color_scheme="light")
    await page.reload()
    await expect(body).to_have_css("background-color", DARK)
    await page.emulate_media(media="print")
    await expect(body).to_have_css("color", "rgb(26, 32, 43)")


async def test_every_tab_is_printed_though_none_was_opened(show, briefed):
    page = await show(*briefed())

    await page.evaluate("dispatchEvent(new Event('beforeprint'))")
    await page.emulate_media(media="print")

    await expect(page.get_by_role("tabpanel").get_by_role("heading", level=2)).to_have_text(TABS)
    await expect(page.locator("#tracks .chart-use").first).to_be_visible()
    await expect(cells(page.locator("#crews")).first).to_be_visible()
    await expect(page.get_by_role("tab")).to_have_count(0)


async def test_names_that_look_like_markup_are_text_in_every_tab(show, briefed):
    page = await show(*briefed(MARKUP, "</script><!--$view"), title="</title><img src=x>")

    for title in TABS[:-1]:
        panel = await open_tab(page, title)
        for chart in await panel.get_by_role("application").all():
            for _ in range(2):
                await chart.press("n")
                if MARKUP in await panel.locator(".chart-tip").text_content():
                    break
        await expect(panel).to_contain_text(MARKUP)

    await expect(page.locator("h1")).to_have_text("</title><img src=x>")
    await expect(page.locator("img")).to_have_count(0)
    assert (await page.title()).startswith("</title><img src=x>")


async def test_a_plan_that_fails_the_check_says_so_before_all_else(show, planned):
    area = one_loop(eastbound(MARKUP), eastbound("M2", at="10:01"))
    railway = corridor_of(area)
    runs = (run(area, leg.train, leg.entry, "west main east") for leg in area.legs)

    page = await show(railway, planned(plan_of(railway, *runs)))

    await expect(page.locator("#plan-status")).to_have_text("Plan failed the check")
    await expect(page.get_by_role("alert")).to_contain_text("Do not work to this plan")
    await expect(page.get_by_role("tab", selected=True)).to_contain_text("fault")
    await page.locator("#check tbody tr", has_text=MARKUP).first.click()
    await expect(page.locator(".times h2")).to_have_text(re.compile(f"M2|{re.escape(MARKUP)}"))


async def test_without_a_plan_the_page_says_why_and_where_the_desks_differ(show, meet):
    railway, outcome = meet()
    obstacle = Cut(
        reason=Reason.SINGLE_TRACK, trains=("Z1", "C7"), areas=("T1",), place="west", always=True
    )
    stuck = replace(
        outcome, status=Status.INFEASIBLE, plan=None, objective=None, obstacles=(obstacle,)
    )

    page = await show(railway, stuck)

    await expect(page.locator("#plan-status")).to_have_text("No plan exists")
    await expect(page.locator("#obstacles")).to_contain_text("no way to pass at west in T1")
    await expect(page.locator(".graph")).to_have_count(0)
    await expect(page.get_by_role("tab")).to_have_text(["Before and after", "Line-ups"])
    await expect(page.locator("#matching")).to_contain_text("Train Z1 is blocked by train C7")
    await expect(page.locator("#matching .chart-rung")).to_have_count(1)


async def test_a_published_displib_plan_has_its_delays_and_tracks(show, planned, shared):
    folder = shared / "data" / "displib"
    plan, cost = read_solution(folder / "solutions" / "wab_small_1.json.gz")

    page = await show(read_displib(folder / "wab_small_1.json.gz"), planned(plan, objective=cost))

    await expect(page.locator(".figures dd").first).to_have_text("17,055")
    await expect(page.locator("#tracks .chart-use").first).to_be_attached()
    await expect((await open_tab(page, "Delay")).locator(".train-name")).to_have_count(30)
