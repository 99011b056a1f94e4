"""Who may make which gRPC call."""

from dataclasses import replace

import grpc
import pytest
from structlog.testing import capture_logs

from railstitch.runtime.channels import explained, open_channel
from railstitch.runtime.security.certificates import Authority as Signer
from railstitch.runtime.security.certificates import public_key_in
from railstitch.runtime.security.roles import ALLOWED
from tests.security.authority import Authority
from tests.security.mocks import IS_STREAM, UNLISTED, call, code_of, mock_server, open_watch

AREA_READS = {"DescribeTerritory", "DescribeTerminal", "GetAreaPlan", "WatchAreaPlan"}
AREA_READS |= {"ListAreaEvents", "WatchAreaEvents", "GetDeskStatus"}
AREA_RUNS = {"PlanTerritory", "PlanTerminal"}
AREA_WRITES = {"SubmitChange", "MoveDeskClock", "PlanAlone"}
AREA_CALLS = AREA_READS | AREA_RUNS | AREA_WRITES

CORRIDOR_READS = {"DescribeCorridor", "GetBriefing", "ExplainHolds", "GetLivePlan"}
CORRIDOR_READS |= {"WatchLivePlan", "GetLineups", "GetTrial", "ListEvents", "GetChiefStatus"}
CORRIDOR_WRITES = {"PlanCorridor", "Replan", "CancelPlanning", "SubmitChiefChange"}
CORRIDOR_WRITES |= {"MoveCorridorClock", "TryChanges", "PublishTrial", "DiscardTrial"}
CORRIDOR_CALLS = CORRIDOR_READS | CORRIDOR_WRITES

MAY = {
    # The caller: what it may call on T1's service, and on the orchestrator.
    "people/desk-T1": (AREA_CALLS, {"DescribeCorridor"}),
    "people/desk-T2": (set(), {"DescribeCorridor"}),
    "people/viewer": (AREA_READS, CORRIDOR_READS),
    "people/chief": (AREA_READS | AREA_RUNS, CORRIDOR_CALLS),
    "areas/T1": (set(), set()),
    "areas/T2": (set(), set()),
    "orchestrator": (set(), set()),
    "console": (set(), set()),
    "backup": (set(), set()),
}
HEALTH = "/grpc.health.v1.Health/Check"


@pytest.fixture
def authority(tmp_path):
    return Authority(tmp_path / "ours")


async def codes(server, identity, methods):
    async with open_channel(server.address, identity) as channel:
        return {method: await code_of(call(channel, method)) for method in methods}


def signed_again(authority, identity, days=1, **changes):
    signer = Signer.of(
        (authority.folder / "authority" / "key.pem").read_bytes(), authority.roster.authority
    )
    key = public_key_in(identity.certificate.decode())
    certificate = signer.certify(replace(identity.holder, **changes), key, (), days)
    return replace(identity, certificate=certificate.encode())


def test_the_table_has_every_call_of_every_service_and_no_other():
    assert {method for method in ALLOWED if method.startswith("/railstitch.")} == set(IS_STREAM)
    assert {method.rpartition("/")[2] for method in IS_STREAM} == AREA_CALLS | CORRIDOR_CALLS


@pytest.mark.parametrize("caller", MAY)
async def test_each_role_is_refused_all_but_its_own_calls(authority, caller):
    places = {"areas/T1": AREA_CALLS, "orchestrator": CORRIDOR_CALLS}
    for (place, served), allowed in zip(places.items(), MAY[caller], strict=True):
        async with mock_server(authority.identity(place)) as server:
            found = await codes(server, authority.identity(caller), (*served, UNLISTED))

        expected = dict.fromkeys(found, "PERMISSION_DENIED") | dict.fromkeys(allowed, "OK")
        assert found == expected


async def test_a_refusal_says_why_and_is_logged(authority):
    async with (
        mock_server(authority.identity("areas/T1")) as server,
        open_channel(server.address, authority.identity("people/desk-T2")) as channel,
    ):
        with capture_logs() as lines, pytest.raises(grpc.aio.AioRpcError) as refusal:
            await call(channel, "SubmitChange")

    words = "desk-T2 (a desk of area T2) may not call the service of area T1."
    assert refusal.value.details() == words
    assert [(line["event"], line["who"], line["reason"]) for line in lines] == [
        ("call refused", "desk-T2", words)
    ]


async def test_the_service_learns_the_callers_name_from_the_certificate(authority):
    authority.grant(chiefs=["Åse O'Neil"])
    async with (
        mock_server(authority.identity("orchestrator")) as server,
        open_channel(server.address, authority.identity("people/Åse O'Neil")) as channel,
    ):
        assert await call(channel, "Replan") == "Åse O'Neil"


async def test_without_certificates_everybody_may_do_everything():
    async with mock_server() as server, open_channel(server.address, None) as channel:
        assert {await call(channel, method) for method in IS_STREAM} == {"None"}


async def test_a_client_without_a_certificate_is_refused(authority):
    identity = authority.identity("orchestrator")
    trusting = grpc.ssl_channel_credentials(identity.authority)
    async with (
        mock_server(identity) as server,
        grpc.aio.secure_channel(server.address, trusting) as nameless,
        open_channel(server.address, None) as plain,
    ):
        assert await code_of(call(nameless, HEALTH)) == "UNAVAILABLE"
        with pytest.raises(grpc.aio.AioRpcError) as refusal:
            await call(plain, HEALTH)

    assert refusal.value.code().name == "UNAVAILABLE"
    assert "give --identity" in explained(refusal.value, None)


async def test_only_a_valid_certificate_of_this_corridor_is_accepted(authority, tmp_path):
    chief = authority.identity("people/chief")
    foreign = Authority(tmp_path / "theirs").identity("people/chief")
    callers = {
        "ours": (chief, "OK"),
        "another authority's": (replace(foreign, authority=chief.authority), "UNAVAILABLE"),
        "NATS's": (authority.identity("nats"), "UNAVAILABLE"),
        "expired": (signed_again(authority, chief, days=-0.01), "UNAVAILABLE"),
        "another corridor's": (signed_again(authority, chief, corridor="x"), "UNAUTHENTICATED"),
    }
    async with mock_server(authority.identity("orchestrator")) as server:
        for title, (identity, code) in callers.items():
            assert await codes(server, identity, [HEALTH]) == {HEALTH: code}, title


@pytest.mark.parametrize("poser", ["people/chief", "nats"])
async def test_a_client_takes_only_a_service_for_a_service(authority, poser):
    async with mock_server(authority.identity(poser)) as server:
        found = await codes(server, authority.identity("people/viewer"), [HEALTH])

    assert found == {HEALTH: "UNAVAILABLE"}


async def test_a_withdrawal_ends_a_watch_without_a_restart_and_a_renewal_does_not(authority):
    async with (
        mock_server(authority.identity("orchestrator")) as server,
        open_channel(server.address, authority.identity("people/viewer")) as viewer,
        open_channel(server.address, authority.identity("people/chief")) as chief,
    ):
        watch = await open_watch(viewer)

        authority.grant(withdraw=["viewer"], renew=["chief"], viewers=["viewer"])

        assert await code_of(watch.read()) == "UNAUTHENTICATED"
        assert await code_of(call(viewer, "GetLivePlan")) == "UNAUTHENTICATED"
        assert await code_of(call(chief, "Replan")) == "OK"
        for renewed in ("people/viewer", "people/chief"):
            assert await codes(server, authority.identity(renewed), [HEALTH]) == {HEALTH: "OK"}
