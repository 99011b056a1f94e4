"""The console's requests and its stream, on the real services."""

import asyncio

from railstitch.console.live.responses import LARGEST_BODY
from railstitch.console.live.studio import Studio
from railstitch.model.changes import DelayReport
from railstitch.v1.chief_pb2 import ListEventsRequest
from tests.console.live.consoles import CHIEF, DESK, VIEWER, console_of, news, post, steady_corridor
from tests.live.corridors import LiveCorridor
from tests.railways import START

DELAY = {"kind": "delay", "now": START, "area": "T1", "train": "Z1", "minutes": "10"}


def what_if(*wishes, id="one", revision=1):
    return {"id": id, "revision": revision, "wishes": wishes}


async def test_what_cannot_be_asked_is_refused_in_words_with_no_service_up(folder, tmp_path):
    live = LiveCorridor(folder, tmp_path, None)
    async with console_of(live) as url:
        slow = {"kind": "slow", "now": START, "area": "T1", "track": "west", "speed": "30"}
        assert await post(url, "word", {**slow, "since": "+15", "until": "9:00"}) == (
            200,
            {"text": "slow west to 30 km/h from 08:15 until 09:00"},
        )
        assert await post(url, "word", {**slow, "since": "now"}) == (
            422,
            {"error": "This is needed.", "field": "until"},
        )
        for body, status, words in (
            (b"\xff{", 400, "cannot read"),
            (what_if(DELAY, revision=0), 400, "revision"),
            (what_if({**DELAY, "now": 10**18}), 400, "now"),
            (what_if(), 400, "wishes"),
            (b" " * (LARGEST_BODY + 1), 413, "64 KiB"),
        ):
            code, answer = await post(url, "attempt", body)
            assert (code, words in answer["error"]) == (status, True), answer
        standing = await news(url, "standing")
        assert standing["unreachable"]

    async with console_of(live, VIEWER) as url:
        for call in ("attempt", "publish", "discard"):
            refusal = {"error": "vi is a viewer, and may not change the plan."}
            assert await post(url, call, what_if(DELAY)) == (403, refusal)

    async with console_of(live, DESK) as url:
        priority = {"kind": "priority", "now": START, "train": "Z1", "train_class": "coal"}
        for wish in ({**DELAY, "area": "T2"}, priority):
            code, answer = await post(url, "attempt", what_if(DELAY, wish))
            assert (code, "may change only that area" in answer["error"]) == (403, True)


async def test_a_request_that_is_sent_again_counts_once(folder, tmp_path):
    async with steady_corridor(folder, tmp_path) as live:
        for person in (CHIEF, DESK):
            revision = (await live.plan_where(bool)).revision
            await live.desk_status_where("T1", lambda status, r=revision: status.revision == r)
            async with console_of(live, person) as url:
                asked = what_if(DELAY, id=person.name, revision=revision)
                first = await post(url, "attempt", asked)
                assert (first[0], await post(url, "attempt", asked)) == (200, first)
                for _ in range(2):
                    assert (await post(url, "publish", {"id": person.name}))[0] == 200
                assert (await post(url, "publish", {"id": "other"}))[0] == 410

        events = (await live.chief.ListEvents(ListEventsRequest())).events
        made = [(each.who, each.request_id) for each in events]
        assert made == [("bo", "bo/1"), ("ann", "ann/1")]


async def test_a_desk_sees_its_own_area_and_cannot_publish_what_is_stale(folder, tmp_path):
    async with steady_corridor(folder, tmp_path) as live, console_of(live, DESK) as url:
        plan = await news(url, "plan")
        assert [band["id"] for band in plan["view"]["graph"]["bands"]] == ["T1"]
        assert {leg["area"] for train in plan["trains"] for leg in train["legs"]} == {"T1"}
        assert plan["notices"] == []

        assert (await post(url, "attempt", what_if(DELAY, revision=plan["revision"])))[0] == 200
        await live.submit("T1", DelayReport(train="Z1", seconds=300))
        await live.desk_status_where("T1", lambda status: status.planned)
        code, answer = await post(url, "publish", {"id": "one"})
        assert (code, "was replanned" in answer["error"]) == (409, True)


async def test_it_waits_for_a_first_plan_follows_a_standby_and_draws_once_for_all(
    folder, tmp_path, monkeypatch
):
    drawn, picture = [], Studio._picture

    def counting(studio, plan, events):
        drawn.append(plan.revision)
        return picture(studio, plan, events)

    monkeypatch.setattr(Studio, "_picture", counting)
    async with (
        steady_corridor(folder, tmp_path, without=["T2"]) as live,
        console_of(live, servers=["standby"]) as url,
    ):
        await live.status_where(lambda status: status.is_leader)
        await live.start("standby")
        standing = await news(url, "standing", lambda each: each.get("outage") == "")
        leader = (await live.status_where(lambda status: status.leader)).leader
        assert leader in standing["services"][0]["detail"]
        assert (await news(url, "plan"))["view"]["graph"] is None

        await live.start("T2")
        await live.plan_where(bool)
        assert drawn == []
        plans = await asyncio.gather(*(news(url, "plan", lambda p: p["revision"]) for _ in "abc"))
        assert drawn.count(plans[0]["revision"]) == 1
