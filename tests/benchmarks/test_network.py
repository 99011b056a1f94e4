"""The parts of the benchmark of growing corridors."""

import asyncio
import time

import pytest

from benchmarks.metering import Traffic, start_monitored_nats, url_of
from benchmarks.network import corridor_of
from benchmarks.relay import delaying
from railstitch.runtime.connection import connected
from railstitch.runtime.processes import kept_processes


@pytest.mark.parametrize("areas", [5, 6])
def test_a_corridor_has_the_areas_asked_for_and_twelve_trains_for_each(areas):
    corridor = corridor_of(areas)

    trains = {leg.train for area in corridor.areas.values() for leg in area.legs}
    assert (len(corridor.areas), len(trains)) == (areas, 12 * areas)


async def test_a_message_through_the_relay_is_whole_late_and_counted_once():
    payload, delay = bytes(range(256)) * 2000, 0.05
    with kept_processes() as processes:
        nats = await start_monitored_nats(processes)
        async with delaying(nats.port, delay) as port, connected(url_of(port), "far") as far:
            echo = await far.subscribe("echo")
            began = time.monotonic()
            await far.publish("echo", payload)
            message = await echo.next_msg(timeout=60)
            took = time.monotonic() - began

        assert message.data == payload
        assert took >= delay
        assert await asyncio.to_thread(nats.traffic) == Traffic(1, len(payload))
