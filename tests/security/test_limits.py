"""How much one caller may ask."""

import asyncio

import grpc
import pytest

from railstitch.model.errors import InputError
from railstitch.runtime import limits
from railstitch.runtime.channels import open_channel
from railstitch.runtime.limits import LARGEST_REQUEST, MOST_OPEN_CALLS, RETRY_AFTER_KEY, Limits
from tests.security.authority import PATIENCE, Authority
from tests.security.mocks import WAIT, call, code_of, mock_server, open_watch

REFUSED = "RESOURCE_EXHAUSTED"


async def test_a_request_past_the_largest_is_refused():
    async with mock_server() as server, open_channel(server.address, None) as channel:
        assert await code_of(call(channel, "Replan", bytes(LARGEST_REQUEST))) == "OK"
        assert await code_of(call(channel, "Replan", bytes(LARGEST_REQUEST + 1))) == REFUSED


async def test_a_caller_past_its_rate_is_told_when_to_return_and_others_go_on(tmp_path):
    authority = Authority(tmp_path)
    viewer, chief = map(authority.identity, ("people/viewer", "people/chief"))
    async with (
        mock_server(authority.identity("orchestrator"), Limits(rate=0.1)) as server,
        open_channel(server.address, viewer) as first,
        open_channel(server.address, viewer, [("grpc.use_local_subchannel_pool", 1)]) as second,
        open_channel(server.address, chief) as other,
    ):
        await call(first, "GetLivePlan")
        with pytest.raises(grpc.aio.AioRpcError) as refusal:
            await call(second, "GetLivePlan")

        assert await call(other, "GetLivePlan") == "chief"
    assert refusal.value.code().name == REFUSED
    assert 0 < int(refusal.value.trailing_metadata()[RETRY_AFTER_KEY]) <= 10_000


def test_a_bucket_gives_a_burst_and_then_its_rate(monkeypatch):
    now = 1000.0
    monkeypatch.setattr(limits.time, "monotonic", lambda: now)
    bucket = limits.Bucket(rate=4)

    assert [bucket.take() for _ in range(42)] == [0] * 40 + [0.25, 0.25]
    now += 1
    assert [bucket.take() for _ in range(5)] == [0] * 4 + [0.25]


async def test_a_stream_too_many_is_refused_until_one_is_closed():
    async with (
        mock_server(limits=Limits(streams=2)) as server,
        open_channel(server.address, None) as channel,
    ):
        watches = [await open_watch(channel) for _ in range(2)]

        assert await code_of(open_watch(channel)) == REFUSED
        assert await code_of(call(channel, "GetLivePlan")) == "OK"
        watches[0].cancel()
        async with asyncio.timeout(PATIENCE):
            while await code_of(call(channel, "WatchLivePlan")) != "OK":  # noqa: ASYNC110
                await asyncio.sleep(0.01)


async def test_calls_do_not_pile_up_without_end():
    async with mock_server() as server, open_channel(server.address, None) as channel:
        waiting = (call(channel, "Replan", WAIT) for _ in range(MOST_OPEN_CALLS + 1))
        calls = [asyncio.create_task(code_of(each)) for each in waiting]

        done, open_calls = await asyncio.wait(calls, return_when=asyncio.FIRST_COMPLETED)

        assert [each.result() for each in done] == [REFUSED]
        for each in open_calls:
            each.cancel()
        await asyncio.wait(open_calls)


@pytest.mark.parametrize("limit", [{"rate": 0}, {"rate": float("nan")}, {"streams": 0}])
def test_a_limit_that_allows_nothing_is_bad_input(limit):
    with pytest.raises(InputError, match="--max-"):
        Limits(**limit)
