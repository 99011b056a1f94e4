"""What each identity may do on a NATS server that runs the generated configuration."""

import asyncio
import json
import ssl
from contextlib import AsyncExitStack

import nats
import pytest

from railstitch.runtime.addresses import inbox_of
from railstitch.runtime.errors import AreaUnreachableError, ServiceError
from railstitch.runtime.requester import sending
from railstitch.runtime.responder import responding
from railstitch.runtime.store import StoreSettings, open_area_log, open_store
from railstitch.runtime.store.names import ORDERS, PLANS, Place, area_part, places
from tests.security.authority import AREAS, PATIENCE, Authority
from tests.store.servers import all_of, until

OWN, OTHER = (Place("main", area_part(area)) for area in ("T1", "T2"))
PLAN_LOG, ORDER_LOG = Place("main", PLANS), Place("main", ORDERS)
ANYTHING = (">", "_INBOX.>", "railstitch.>", "$JS.>", "$SYS.>")

NO_PUBLISHING = {
    "areas/T1": [
        *(f"railstitch.main.{kind}.T2" for kind in ("area", "live", "desk", "nudge")),
        *(place.subject("record") for place in places("main", ["T2"])),
        *(
            place.api(action)
            for place in places("main", ["T2"])
            for action in ("INFO", "MSG.GET", "PURGE", "UPDATE", "DELETE")
        ),
        *(OWN.api(action) for action in ("CREATE", "UPDATE", "DELETE", "MSG.DELETE", "SNAPSHOT")),
        f"$JS.API.CONSUMER.CREATE.{OTHER.stream}",
        f"$JS.API.DIRECT.GET.{PLAN_LOG.stream}",
        "$JS.API.STREAM.NAMES",
        "_INBOX.main.orchestrator.inbox.T2.0",  # As T2's answer.
        "_INBOX.main.orchestrator.inbox.0",  # As JetStream's.
        "_INBOX.main.area.T2.inbox.0",
        "railstitch.other.area.T1",
    ],
    "orchestrator": [
        OWN.subject("record"),
        OWN.api("PURGE"),
        OWN.api("DELETE"),
        PLAN_LOG.api("DELETE"),
        "railstitch.other.area.T1",
    ],
    "backup": ["railstitch.main.area.T1", "railstitch.main.desk.T1", "_INBOX.main.area.T1.a.0"],
}
NO_SUBSCRIBING = {
    "areas/T1": [
        *ANYTHING,
        *(f"railstitch.main.{kind}.{who}" for kind in ("area", "live", "desk") for who in "*Y"),
        "railstitch.main.nudge.T2",
        OTHER.subject(">"),
        PLAN_LOG.subject(">"),
        "_INBOX.main.orchestrator.>",
        "_INBOX.main.area.T2.>",
    ],
    "orchestrator": [*ANYTHING, "railstitch.main.area.T1", "_INBOX.main.backup.>"],
    "backup": [*ANYTHING, "railstitch.main.desk.T1", "_INBOX.main.orchestrator.>"],
}


@pytest.fixture(scope="module")
def secured(tmp_path_factory):
    authority = Authority(tmp_path_factory.mktemp("secured"))
    with authority.nats():
        yield authority


async def connect_once(authority, complaints=None, **options):
    async def note(error):
        if complaints is not None:
            complaints.append(str(error))

    return await nats.connect(authority.urls, allow_reconnect=False, error_cb=note, **options)


async def echo(request):
    return request


@pytest.mark.parametrize("folder", NO_PUBLISHING)
async def test_each_user_is_refused_the_subjects_of_others(secured, folder):
    complaints = []
    client = await connect_once(secured, complaints, tls=secured.identity(folder).nats_context())

    for subject in NO_PUBLISHING[folder]:
        await client.publish(subject, b"{}")
    for subject in NO_SUBSCRIBING[folder]:
        await client.subscribe(subject)
    expected = [
        f'nats: permissions violation for {kind} to "{subject.lower()}"'
        for kind, table in (("publish", NO_PUBLISHING), ("subscription", NO_SUBSCRIBING))
        for subject in table[folder]
    ]
    await until(lambda: len(complaints) >= len(expected))
    await client.close()

    assert complaints == expected


@pytest.mark.parametrize("folder", ["people/desk-T1", "people/chief", "people/viewer"])
async def test_people_have_no_user_on_nats(secured, folder):
    with pytest.raises(nats.errors.Error, match="Authorization Violation"):
        await connect_once(secured, tls=secured.identity(folder).nats_context())


@pytest.mark.parametrize("stranger", [None, "areas/T1"])
async def test_no_certificate_is_refused_and_so_is_another_authoritys(secured, tmp_path, stranger):
    context = ssl.create_default_context(cafile=secured.folder / "backup" / "nats-ca.pem")
    if stranger:
        folder = Authority(tmp_path).folder / stranger
        context.load_cert_chain(folder / "cert.pem", folder / "key.pem")

    async def use():
        await (await connect_once(secured, tls=context)).flush()

    with pytest.raises((OSError, nats.errors.Error)):
        await use()


async def test_the_orchestrator_and_an_area_exchange_many_frames(secured):
    async with (
        secured.on_nats("areas/T1") as area,
        responding(area, "main", "T1", echo),
        secured.on_nats("orchestrator") as chief,
        sending(chief, "main") as send,
        secured.on_nats("areas/T1") as twin,
    ):
        large = bytes(range(256)) * 10_000

        assert await send("T1", large) == large
        with pytest.raises(AreaUnreachableError, match="T2 is not on NATS"):
            await send("T2", b"")
        with pytest.raises(ServiceError, match="another service already answers"):
            await AsyncExitStack().enter_async_context(responding(twin, "main", "T1", echo))


async def test_an_area_cannot_have_jetstream_answer_into_another_log(secured):
    async with secured.on_nats("orchestrator") as chief, secured.on_nats("areas/T1") as area:
        store = await open_store(chief, "main", AREAS, StoreSettings())
        own = await open_area_log(area, "main", "T1")

        for place in (OTHER, PLAN_LOG, ORDER_LOG):
            await area.publish(OWN.api("INFO"), reply=place.subject("record"))
        await own.append(b"its own", after=0)
        await area.request(OWN.api("INFO"), timeout=PATIENCE)

        assert [record.data for record in await all_of(store.area("T1"))] == [b"its own"]
        for place in (OTHER, PLAN_LOG, ORDER_LOG):
            info = json.loads((await chief.request(place.api("INFO"), timeout=PATIENCE)).data)
            assert info["state"]["last_seq"] == 0


async def test_a_restart_shuts_out_a_withdrawn_key_and_lets_in_a_new_area(tmp_path):
    authority = Authority(tmp_path)
    old = authority.identity("areas/T1").nats_context()
    async with AsyncExitStack() as stack:
        with authority.nats():
            chief = await stack.enter_async_context(authority.on_nats("orchestrator"))
            send = await stack.enter_async_context(sending(chief, "main"))
        authority.areas = (*AREAS, "T3")
        authority.grant(withdraw=["T1"])

        with authority.nats():
            with pytest.raises(nats.errors.Error, match="Authorization Violation"):
                await connect_once(authority, tls=old)
            await open_store(chief, "main", authority.areas, StoreSettings())
            for id in ("T1", "T3"):
                async with (
                    authority.on_nats(f"areas/{id}") as area,
                    responding(area, "main", id, echo),
                ):
                    assert await send(id, b"new") == b"new"
                    assert await (await open_area_log(area, "main", id)).append(b"", after=0) == 1


async def test_a_cluster_takes_no_route_from_an_area_nor_from_a_withdrawn_server(tmp_path):
    authority = Authority(tmp_path, nats_nodes=3)
    strangers = [authority.identity(each).nats_context() for each in ("areas/T1", "nats-2")]
    authority.grant(withdraw=["nats-2"])

    async def hears_a_greeting(context):
        port = authority.roster.route_port
        reader, writer = await asyncio.open_connection("127.0.0.1", port, ssl=context)
        try:
            return (await asyncio.wait_for(reader.readline(), PATIENCE)).startswith(b"INFO")
        except (ssl.SSLError, ConnectionError):
            return False
        finally:
            writer.transport.abort()

    with authority.nats():
        assert await hears_a_greeting(authority.identity("nats-2").nats_context())
        assert [await hears_a_greeting(context) for context in strangers] == [False, False]


def test_no_inbox_lies_within_another(tmp_path):
    authority = Authority(tmp_path, areas=("T1", "T1.x", "orchestrator"))
    folders = ("orchestrator", "backup", *(f"areas/{area}" for area in authority.areas))

    inboxes = [inbox_of(authority.identity(folder).holder) + "." for folder in folders]

    assert sum(one.startswith(other) for one in inboxes for other in inboxes) == len(inboxes)
