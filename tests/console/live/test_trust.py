"""When a plan may pass for the live one, and what a form starts with."""

import pytest
import pytest_asyncio

from railstitch.console.assets import bundle
from railstitch.console.live.standing import Backlog, desk_standing
from railstitch.v1.desk_pb2 import DeskStatus


def test_a_desk_is_warned_of_an_event_that_waits_but_not_of_a_steady_flow():
    backlog = Backlog()

    def warnings(seconds, heard, planned):
        status = DeskStatus(area="T1", revision=1, heard=heard, planned=planned)
        return list(backlog.noted(desk_standing(status), seconds).warnings)

    # The plan is always one event behind, but never the same one.
    assert [warnings(10 * n, heard=n + 1, planned=n) for n in range(4)] == [[]] * 4
    assert warnings(44, heard=5, planned=3) == []
    assert warnings(45, heard=6, planned=3) == ["The plan lacks the latest events of T1."]
    assert warnings(46, heard=6, planned=6) == []


@pytest_asyncio.fixture(loop_scope="module")
async def page(browser):
    page = await browser.new_page()
    scripts = "clock.js", "live/link.js", "live/state.js", "live/kinds.js"
    await page.add_script_tag(content=bundle(scripts))
    yield page
    await page.close()


@pytest.mark.asyncio(loop_scope="module")
async def test_a_plan_from_before_a_restore_is_stale_until_the_restored_one_comes(page):
    troubles = await page.evaluate(
        """() => {
            const state = new LiveState({ person: {}, blank: { revision: 0, view: {} } });
            return [
                () => [state.takeStanding({ revision: 50 }), state.takePlan({ revision: 50 })],
                () => state.takeStanding({ unreachable: "It has stopped." }),
                () => state.takeStanding({ revision: 7 }),
                () => state.takePlan({ revision: 7 }),
            ].map((step) => (step(), state.trouble?.title ?? "Live"));
        }"""
    )

    assert troubles == ["Live", "Connection lost", "Catching up", "Live"]


@pytest.mark.asyncio(loop_scope="module")
async def test_a_drag_within_one_minute_does_not_close_the_track_for_a_day(page):
    wish = await page.evaluate(
        """() => {
            const spot = { start: 10 * HOUR + 10, end: 10 * HOUR + 50 };
            const clock = new Clock([{ start: 0, offset: 0 }]);
            return suggestedWish("close", spot, { now: HOUR }, clock);
        }"""
    )

    assert (wish["since"], wish["until"]) == ("10:01", "10:02")
