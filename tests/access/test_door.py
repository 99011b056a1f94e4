"""Who gets into the console, over real HTTPS, and what the services then let them do."""

import asyncio
import ssl
import time
from types import SimpleNamespace

import pytest
from structlog.testing import capture_logs

from railstitch.console.access import sessions
from railstitch.console.access.probe import trouble_at
from railstitch.console.access.serving import serving
from railstitch.console.access.tls import BrowserCertificate
from railstitch.model.errors import InputError
from railstitch.model.units import HOUR
from railstitch.runtime import limits
from railstitch.runtime.limits import Limits
from tests.access.visitors import FORM, JSON, PATIENCE, AsyncVisitor, password_in
from tests.security.authority import Authority

CHIEF = "Åse O'Neil"
CALLS = [f"orchestrator/{each}" for each in ("GetLivePlan", "TryChanges", "PublishTrial")]
CALLS += [f"T1/{each}" for each in ("GetAreaPlan", "PlanAlone", "SubmitChange")]
MAY = {
    CHIEF: {"GetLivePlan", "TryChanges", "PublishTrial", "GetAreaPlan"},
    "viewer": {"GetLivePlan", "GetAreaPlan"},
    "desk-T1": {"GetAreaPlan", "PlanAlone", "SubmitChange"},
    "desk-T2": set(),
}
PUBLISH = "/call/orchestrator/PublishTrial"


@pytest.fixture
def still_clock(monkeypatch):
    """No limit's allowance grows back, however slow the machine."""
    monkeypatch.setattr(limits, "time", SimpleNamespace(monotonic=lambda: 1000.0))


async def test_the_services_apply_each_persons_role_and_learn_their_name(console):
    async with console() as site:
        for name, allowed in MAY.items():
            visitor = await site.logged_in(name)
            for call in CALLS:
                answer = await visitor.ask(f"/call/{call}", "{}", JSON)

                is_allowed = call.partition("/")[2] in allowed
                assert answer.json == (name if is_allowed else "PERMISSION_DENIED"), (name, call)


async def test_without_a_login_there_is_only_the_login_page_and_health(console):
    async with console() as site:
        visitor, insider = site.stranger(), await site.logged_in("viewer")
        visitor.blocking.cookie = insider.blocking.cookie + "x"

        page = await visitor.ask("/", headers={"Accept": "text/html"})
        assert (page.status, page.headers["Location"]) == (303, "/login")
        for path in ("/", "/stream", "/session", "/login/../stream"):
            assert (await visitor.ask(path)).status == 401
        assert (await visitor.ask(PUBLISH, "{}", JSON)).json == {"error": "Log in first."}
        assert (await visitor.ask("/health")).json == {"ready": True}
        assert not site.calls


async def test_a_login_gives_a_guarded_cookie_and_needs_no_capitals(console, authority):
    async with console() as site:
        visitor, password = site.stranger(), password_in(authority.folder / "people" / "desk-T1")

        answer = await visitor.log_in(" DESK-t1", password + " ")

        cookie, *settings = answer.headers["Set-Cookie"].split("; ")
        assert cookie.startswith("__Host-")
        assert set(settings) == {"HttpOnly", "Secure", "SameSite=lax", "Path=/", "Max-Age=43200"}
        who = {"name": "desk-T1", "role": "desk", "area": "T1", "has_login": True}
        assert (await visitor.ask("/session")).json == who


async def test_a_wrong_login_is_refused_as_text_and_no_password_is_logged(console, authority):
    password = password_in(authority.folder / "people" / "viewer")
    attempts = (CHIEF, password), (password, ""), ('"><img src=x>', ""), ("console", "")
    async with console() as site:
        with capture_logs() as lines:
            answers = [await site.stranger().log_in(*attempt) for attempt in attempts]

    for answer in answers:
        assert (answer.status, answer.headers["Set-Cookie"]) == (401, None)
        assert "The name or the password is wrong." in answer.text
        assert "<img" not in answer.text
    refused = [line["who"] for line in lines if line["event"] == "login refused"]
    assert refused == [CHIEF, None, None, None]
    assert password not in str(lines)


@pytest.mark.usefixtures("still_clock")
async def test_guessing_is_throttled_and_holds_up_nobody_else(console, authority):
    async with console() as site:
        guesser = site.stranger()
        guesses = [(await guesser.log_in("viewer", "guess")).status for _ in range(6)]
        right = await guesser.log_in("Viewer", password_in(authority.folder / "people" / "viewer"))

        assert guesses == [401] * 5 + [429]
        assert (right.status, right.headers["Retry-After"]) == (429, "2")
        await site.logged_in(CHIEF)


@pytest.mark.parametrize("how", ["logout", "withdraw", "reset_passwords", "expiry"])
async def test_the_end_of_a_session_ends_its_stream_and_no_other(
    console, authority, monkeypatch, how
):
    def skip(hours):
        later = SimpleNamespace(time=lambda: time.time() + hours * HOUR)
        monkeypatch.setattr(sessions, "time", later)

    async with console() as site:
        viewer = await site.logged_in("viewer")
        skip(6)
        chief, cookie = await site.logged_in(CHIEF), viewer.blocking.cookie
        ending, staying = await viewer.watch("/stream"), await chief.watch("/stream")

        if how == "logout":
            await viewer.ask("/logout", "", FORM)
        elif how == "expiry":
            skip(12)
        else:
            authority.grant(**{how: ["viewer"]}, renew=[CHIEF])

        await ending
        viewer.blocking.cookie = cookie
        assert (await viewer.ask("/session")).status == 401
        assert (await chief.ask(PUBLISH, "{}", JSON)).json == CHIEF
        assert not staying.done()
    # The stop ends that one.
    await staying


async def test_new_people_and_passwords_count_without_a_restart(console, authority):
    old = password_in(authority.folder / "people" / "viewer")
    async with console() as site:
        watch = await (await site.logged_in("viewer")).watch("/stream")

        authority.grant(reset_passwords=["viewer"], chiefs=["bo"])

        await watch
        assert (await site.stranger().log_in("viewer", old)).status == 401
        await site.logged_in("viewer")
        await site.logged_in("bo")


@pytest.mark.parametrize("is_secured", [True, False])
async def test_only_the_consoles_own_page_or_a_program_may_post(console, is_secured):
    async with console(is_secured=is_secured) as site:
        chief = await site.logged_in(CHIEF) if is_secured else site.stranger()
        refused = [
            (403, JSON | {"Origin": site.url + "0"}),
            (403, JSON | {"Origin": "null"}),
            (403, JSON | {"Sec-Fetch-Site": "same-site", "Sec-Fetch-Dest": "document"}),
            (415, FORM),
            (415, {"Content-Type": "text/plain; application/json"}),
            (413, JSON | {"Content-Length": str(2**20 + 1)}),
        ]
        for status, headers in refused:
            assert (await chief.ask(PUBLISH, "", headers)).status == status, headers
        for path in ("/login", "/logout"):
            assert (await chief.ask(path, "", FORM | {"Origin": "null"})).status == 403
        assert not site.calls
        for headers in (JSON, JSON | {"Origin": site.url}):
            assert (await chief.ask(PUBLISH, "{}", headers)).status == 200


async def test_without_certificates_it_keeps_to_loopback_by_address_and_by_name(console):
    async with console(is_secured=False) as site:
        hosts = {"localhost:1": 200, "[::1]:1": 200, "127.0.0.1": 200}
        hosts |= {"other.invalid": 421, "127.0.0.1.other.invalid:1": 421, "": 421}
        for host, status in hosts.items():
            assert (await site.stranger().ask("/", headers={"Host": host})).status == status
    with pytest.raises(InputError, match="not a loopback address"):
        await serving(None, "0.0.0.0:0").__aenter__()


@pytest.mark.usefixtures("still_clock")
async def test_each_person_has_their_own_limits(console):
    async with console(limits=Limits(rate=0.25, streams=1)) as site:
        viewer, chief = await site.logged_in("viewer"), await site.logged_in(CHIEF)
        watch = await viewer.watch("/stream")

        assert "1 requests open" in (await viewer.ask("/stream")).json["error"]
        assert [(await chief.ask("/")).status for _ in range(3)] == [200, 200, 429]
    await watch


async def test_browsers_get_the_operators_certificate_and_health_still_ours(
    console, authority, tmp_path
):
    theirs = Authority(tmp_path / "theirs", areas=[]).folder / "standby"
    async with console(
        certificate=BrowserCertificate(theirs / "cert.pem", theirs / "key.pem")
    ) as site:
        ours = authority.identity("people/viewer")

        assert (await AsyncVisitor(site.url, theirs / "ca.pem").ask("/login")).status == 200
        assert await asyncio.to_thread(trouble_at, site.url, ours, PATIENCE) is None
        assert "--identity" in await asyncio.to_thread(trouble_at, site.url, None, PATIENCE)
        with pytest.raises(ssl.SSLCertVerificationError):
            await site.stranger().ask("/login")
    with pytest.raises(InputError, match="not the certificate of"):
        await console(
            certificate=BrowserCertificate(theirs / "ca.pem", theirs / "key.pem")
        ).__aenter__()
