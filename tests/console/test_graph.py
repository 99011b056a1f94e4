"""Working with the train graph, in Chromium."""

from itertools import pairwise
from xml.etree import ElementTree

import pytest
from playwright.async_api import expect

from tests.console.graphs import (
    at_rest,
    closed_meet,
    graph_json,
    heard,
    hours,
    line_of,
    listen,
    middle_of,
    place_heights,
    point_on,
    press,
    with_own_plans,
)
from tests.railways import clock

pytestmark = [pytest.mark.slow, pytest.mark.asyncio(loop_scope="module")]

RED = "rgb(207, 34, 51)"
VIEW = """() => {
    const { viewport: { time, distance, isSwapped }, selected, isEven } = report.graph;
    return [time.from, time.to, distance.from, distance.to, isSwapped, isEven, selected.id];
}"""
MARKS = """() => {
    const at = (mark, { x, y } = mark.getBoundingClientRect()) => [mark.textContent, [x, y]];
    const all = which => Object.fromEntries([...document.querySelectorAll(which)].map(e => at(e)));
    return { hours: all(".graph .hour"), places: all(".graph .place text:has(title)") };
}"""


def button(page, name):
    return page.locator("#train-graph").get_by_role("button", name=name, exact=True)


async def test_classes_differ_in_both_colour_and_dash_and_paper_is_light(show, meet):
    page = await show(*meet())
    fast, slow = line_of(page, "Z1"), line_of(page, "C7")

    for name, value in (("stroke", RED), ("stroke-dasharray", "none")):
        await expect(fast).to_have_css(name, value)
        await expect(slow).not_to_have_css(name, value)
    await expect(page.locator('.sheet [data-train="C7"] .hold')).to_have_count(1)
    await expect(page.locator('.sheet [data-train="Z1"] .work')).to_have_count(1)
    await page.emulate_media(color_scheme="dark")
    await expect(fast).not_to_have_css("stroke", RED)

    await page.emulate_media(media="print")
    await page.evaluate("dispatchEvent(new Event('beforeprint'))")
    await expect(page.locator('.graph-paper [data-train="Z1"] .line')).to_have_css("stroke", RED)
    await expect(page.locator(".graph-paper")).to_contain_text("Intermodal")
    await expect(page.locator(".graph-tools")).to_be_hidden()


async def test_a_click_dims_the_rest_and_gives_each_holds_reason_and_what_is_behind_it(
    show, planned
):
    page = await show(*closed_meet(planned))
    point = await point_on(page, "C7", 0.05)

    await page.mouse.move(*point)
    await expect(page.locator(".graph .tip")).to_contain_text("C7Coal, 1 h 01 delay")
    await page.mouse.click(*point)

    await expect(page.locator(".graph .sheet")).not_to_have_css("opacity", "1")
    await expect(page.locator(".graph .lit")).to_have_attribute("data-train", "C7")
    await expect(page.locator(".times .stop")).to_have_text("C loop210:1211:13")
    closure = "for the closure of track middle (B - C): Tamping"
    await expect(page.locator(".times .reason")).to_have_text(
        [
            f"Held 48 min {closure}",
            "Held 13 min to meet train Z1"
            f"because from 10:12 train Z1 waits 48 min at B in T1 (main1) {closure}",
        ]
    )
    await page.locator(".times").get_by_role("button", name="Z1").first.click()
    await expect(page.locator(".times .train-facts")).to_contain_text("train C7 waits 13 min")
    await page.keyboard.press("Escape")
    await expect(page.locator(".times")).to_be_hidden()
    await expect(page.locator(".graph .sheet")).to_have_css("opacity", "1")


async def test_wheel_and_keys_zoom_and_a_drag_pans(show, meet):
    page = await show(*meet())
    whole = await hours(page)
    x, y = await point_on(page, "Z1", 0.5)

    await page.mouse.move(x, y)
    await page.mouse.wheel(0, -500)
    await expect(page.locator(".graph .hour").first).not_to_have_text(whole[0])
    zoomed = await hours(page)
    work = page.locator(".sheet .work")
    before = await middle_of(work)
    await page.mouse.down()
    await page.mouse.move(x - 250, y, steps=2)
    await page.evaluate("new Promise(requestAnimationFrame)")
    slid = await middle_of(work)
    await page.mouse.up()
    panned = await hours(page)

    assert slid == pytest.approx((before[0] - 250, before[1]), abs=1)
    assert await middle_of(work) == pytest.approx(slid, abs=1)
    assert whole[0] < zoomed[0] < panned[0]
    await press(page, "0")
    assert await hours(page) == whole
    await press(page, "+")
    assert await hours(page) != whole
    await expect(page.locator(".times")).to_be_hidden()


@pytest.mark.parametrize("keys", ["++++", "s++++"])
async def test_hours_and_places_keep_up_with_a_drag(show, meet, keys):
    page = await show(*meet())
    await press(page, *keys)
    await at_rest(page)
    x, y = await middle_of(page.locator(".graph .plot"))
    before = await page.evaluate(MARKS)

    await page.mouse.move(x, y)
    await page.mouse.down()
    for step in (10, 30, 60):
        await page.mouse.move(x - step, y - step / 2)
        await page.evaluate("new Promise(requestAnimationFrame)")
    slid = await page.evaluate(MARKS)
    await page.mouse.up()
    await at_rest(page)
    after = await page.evaluate(MARKS)

    for axis in ("hours", "places"):
        names = before[axis].keys() & after[axis].keys()
        assert names
        for name in names:
            assert slid[axis][name] == pytest.approx(after[axis][name], abs=1.5)
            assert slid[axis][name] != pytest.approx(before[axis][name], abs=20)


async def test_even_spacing_one_area_and_swapped_axes(show, meet):
    page = await show(*meet())

    await page.get_by_label("Area shown").select_option("T1")
    true = await place_heights(page)
    await button(page, "Even spacing").click()
    even = await place_heights(page)

    def gaps(heights):
        return [b - a for a, b in pairwise(heights[name] for name in ("W", "A", "B", "T1-Y"))]

    assert "Y-T2" not in true
    assert gaps(true) == pytest.approx([each * gaps(true)[1] for each in (5, 1, 5)], rel=0.01)
    assert gaps(even) == pytest.approx([gaps(even)[0]] * 3, rel=0.01)

    await page.get_by_label("Area shown").select_option("")
    await button(page, "Swap axes").click()
    (x1, y1), (x2, y2) = [await point_on(page, "C7", share) for share in (0.1, 0.9)]
    assert x1 > x2
    assert y1 < y2
    await page.mouse.click(x1, y1)
    await expect(page.locator(".times h2")).to_have_text("C7")


async def test_before_shows_the_desks_own_plans_and_where_they_disagree(show, meet):
    page = await show(*with_own_plans(*meet()))
    await expect(page.locator(".graph .mismatch")).to_have_count(0)

    await button(page, "Before").click()
    assert (await line_of(page, "C7").get_attribute("d")).count("M") == 3
    await page.mouse.move(*await middle_of(page.locator(".sheet .mismatch")))
    await expect(page.locator(".graph .tip > *")).to_have_text(
        ["C7 at T1-Y: 5 min apart", "Y sends it at Mon 10:33", "T1 expects it at Mon 10:28"]
    )

    await button(page, "Both").click()
    assert (await line_of(page, "C7").get_attribute("d")).count("M") == 1
    await expect(page.locator(".sheet .alone")).to_have_count(2)


async def test_projection_actual_and_plan_are_told_apart(show, meet):
    page = await show(*meet())

    await page.evaluate("now => report.graph.setNow(now)", clock("10:20"))
    await button(page, "Projections").click()

    await expect(page.locator(".graph .now text")).to_have_text("10:20")
    now, _ = await middle_of(page.locator(".graph .now line"))
    end = "path => path.getPointAtLength(1e6).matrixTransform(path.getScreenCTM()).x"
    assert await page.locator('.sheet [data-train="Z1"] .actual').evaluate(end) == pytest.approx(
        now, abs=1
    )
    await expect(page.locator('.sheet [data-train="Z1"] .projection').first).to_be_visible()
    await expect(page.locator("#train-graph .legend li")).to_contain_text(
        ["Actual", "Plan", "Projection"]
    )

    await button(page, "Follow now").click()
    followed = await middle_of(page.locator(".graph .now line"))
    await page.evaluate("now => report.graph.setNow(now)", clock("10:30"))
    assert await middle_of(page.locator(".graph .now line")) == pytest.approx(followed, abs=1)


async def test_a_what_if_lies_over_the_plan_and_an_update_leaves_the_view_alone(show, planned):
    page = await show(*closed_meet(planned))
    longer = graph_json(*closed_meet(planned, until="11:20"))
    await press(page, "n", "e", "s", "+")
    await at_rest(page)
    view = await page.evaluate(VIEW)

    await page.evaluate("graph => report.graph.overlay(graph)", longer)
    for kind, count in ((".trial", 2), (".former .was", 2), (".closure.tried", 1)):
        await expect(page.locator(f".graph {kind}")).to_have_count(count)
    await expect(page.locator(".times .what-if")).to_have_text("What-if: ends 20 min later")

    link = page.locator(".times .train-link").first
    await link.focus()
    await page.evaluate("graph => report.graph.update(graph)", longer)
    await expect(page.locator(".graph .trial")).to_have_count(0)
    await expect(link).to_be_focused()
    assert await page.evaluate(VIEW) == pytest.approx(view)

    await page.evaluate("graph => report.graph.update({ ...graph, trains: [] })", longer)
    await page.evaluate("report.graph.overlay(null)")
    await expect(page.locator(".times")).to_be_hidden()


async def test_a_pick_by_hand_or_by_key_says_what_is_there(show, planned):
    page = await show(*closed_meet(planned))
    await listen(page, "pick")

    await page.mouse.click(*await point_on(page, "C7", 0.05))
    await press(page, "]", "]", "Enter")
    await at_rest(page)
    await page.mouse.click(*await middle_of(page.locator(".graph .closure rect")))

    assert await heard(page, "train", "area", "place", "track", "tracks", "other") == [
        ["C7", "T1", "E", "east", ["east"], None],
        ["C7", "T1", "C", "loop2", ["main2", "loop2"], "Z1"],
        [None, "T1", "B", "middle", ["middle"], None],
    ]
    *_, (time, closure) = await heard(page, "time", "closure")
    assert (time, closure["reason"]) == (pytest.approx(clock("10:30"), abs=15), "Tamping")


async def test_a_stretch_is_marked_by_hand_or_by_key(show, planned):
    page = await show(*closed_meet(planned))
    await listen(page, "stretch")
    await at_rest(page)
    box = await page.locator(".graph .closure rect").bounding_box()

    await page.keyboard.down("Shift")
    await page.mouse.move(box["x"] + box["width"] / 2, box["y"] + 5)
    await page.mouse.down()
    await page.mouse.move(box["x"] + box["width"], box["y"] + box["height"] + 5)
    await page.mouse.up()
    await page.keyboard.up("Shift")
    await press(page, "c", "Shift+ArrowRight", "Shift+ArrowRight", "Enter")

    by_hand, by_key = await heard(page, "tracks", "start", "end")
    assert by_hand[0] == ["middle", "main2", "loop2"]
    assert by_hand[1:] == pytest.approx([clock("10:30"), clock("11:00")], abs=15)
    assert by_key[0] == ["middle"]
    assert by_key[1] < by_key[2]


async def test_the_saved_picture_opens_by_itself(show, meet, browser, tmp_path):
    name, file = "<img src=x onerror=alert(1)>", tmp_path / "graph.svg"
    page = await show(*meet(name))

    async with page.expect_download() as download:
        await button(page, "Save SVG").click()
    await (await download.value).save_as(file)

    tags = {each.tag.partition("}")[2] for each in ElementTree.parse(file).iter()}
    assert tags.isdisjoint({"img", "script", "style"})
    assert "var(" not in file.read_text()
    picture = await browser.new_page()
    await picture.goto(file.as_uri())
    await expect(picture.locator(".train .line").last).to_have_css("stroke", RED)
    await expect(picture.locator("svg")).to_contain_text("Intermodal")
    await expect(picture.locator(".name").first).to_contain_text("<img src=x")
    await picture.close()
