"""A console's calls on behalf of a person."""

import pytest
from structlog.testing import capture_logs

from railstitch.runtime.channels import open_channel
from railstitch.runtime.limits import Limits
from railstitch.runtime.security.holder import ON_BEHALF_KEY
from tests.security.authority import PATIENCE, Authority
from tests.security.mocks import PATH, WAIT, code_of, mock_server
from tests.security.test_roles import signed_again


@pytest.fixture
def authority(tmp_path):
    return Authority(tmp_path / "ours", areas=["T1"])


async def replan(channel, certificate):
    metadata = [(ON_BEHALF_KEY, certificate)]
    return await channel.unary_unary(PATH["Replan"])(b"", metadata=metadata, timeout=PATIENCE)


async def test_it_may_name_only_a_person_whom_this_authority_stands_for(authority, tmp_path):
    chief = authority.identity("people/chief")
    foreign = Authority(tmp_path / "theirs", areas=[]).identity("people/chief")
    named = {
        "a chief": (chief.certificate, "OK"),
        "a viewer": (authority.identity("people/viewer").certificate, "PERMISSION_DENIED"),
        "a service": (authority.identity("standby").certificate, "PERMISSION_DENIED"),
        "another authority's": (foreign.certificate, "PERMISSION_DENIED"),
        "two at once": (foreign.certificate + chief.certificate, "PERMISSION_DENIED"),
        "a bare name": (b"chief", "PERMISSION_DENIED"),
        "nobody": (b"", "PERMISSION_DENIED"),
        "expired": (signed_again(authority, chief, days=-0.01).certificate, "UNAUTHENTICATED"),
        "elsewhere": (signed_again(authority, chief, corridor="x").certificate, "UNAUTHENTICATED"),
    }
    async with (
        mock_server(authority.identity("orchestrator")) as server,
        open_channel(server.address, authority.identity("console")) as channel,
    ):
        for title, (certificate, code) in named.items():
            assert await code_of(replan(channel, certificate)) == code, title


@pytest.mark.parametrize("caller", ["people/viewer", "people/chief", "areas/T1"])
async def test_nobody_else_may_call_for_a_person(authority, caller):
    identity, chief = authority.identity(caller), authority.identity("people/chief")
    async with (
        mock_server(authority.identity("orchestrator")) as server,
        open_channel(server.address, identity) as channel,
    ):
        with capture_logs() as lines:
            assert await code_of(replan(channel, chief.certificate)) == "PERMISSION_DENIED"

    assert [line["who"] for line in lines] == [identity.holder.name]


@pytest.mark.parametrize("withdrawn", ["chief", "console"])
async def test_withdrawing_either_ends_the_watch_whatever_the_console_knows(authority, withdrawn):
    chief = authority.identity("people/chief").certificate
    async with (
        mock_server(authority.identity("orchestrator")) as server,
        open_channel(server.address, authority.identity("console")) as channel,
    ):
        watch = await watching(channel, chief)

        authority.grant(withdraw=[withdrawn])

        assert await code_of(watch.read()) == "UNAUTHENTICATED"
        assert await code_of(replan(channel, chief)) == "UNAUTHENTICATED"


async def test_the_limits_are_each_persons_and_not_the_consoles(authority):
    chief, viewer = (authority.identity(f"people/{n}").certificate for n in ("chief", "viewer"))
    async with (
        mock_server(authority.identity("orchestrator"), Limits(streams=1)) as server,
        open_channel(server.address, authority.identity("console")) as channel,
    ):
        watches = [await watching(channel, person) for person in (chief, viewer)]

        assert await code_of(watching(channel, chief)) == "RESOURCE_EXHAUSTED"
        assert not any(watch.done() for watch in watches)


async def watching(channel, certificate):
    stub = channel.unary_stream(PATH["WatchLivePlan"])
    watch = stub(WAIT, metadata=[(ON_BEHALF_KEY, certificate)], timeout=PATIENCE)
    await watch.read()
    return watch
