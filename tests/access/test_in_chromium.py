"""Logging in with a real browser, and what a page from another port can do with that login."""

import asyncio
import base64
from contextlib import asynccontextmanager, closing, suppress

import pytest
from playwright.async_api import async_playwright, expect
from structlog.testing import capture_logs

from railstitch.console.access.tls import tls_context
from tests.access.visitors import PATIENCE, password_in

pytestmark = pytest.mark.slow

CHIEF = "Åse O'Neil"
MILLISECONDS = PATIENCE * 1000
POST = """async ([url, options]) => {
    const request = { method: "POST", body: "{}", credentials: "include", ...options };
    try {
        return (await fetch(url, request)).status;
    } catch {
        return "failed";
    }
}"""
AS_JSON = {"headers": {"Content-Type": "application/json"}}


@asynccontextmanager
async def tab(chromium, identity):
    """The browser trusts the console's key, and no other."""
    key = base64.b64encode(bytes.fromhex(identity.holder.key)).decode()
    flags = [f"--ignore-certificate-errors-spki-list={key}"]
    async with async_playwright() as playwright:
        browser = await playwright.chromium.launch(executable_path=chromium, args=flags)
        page = await browser.new_page()
        page.set_default_timeout(MILLISECONDS)
        yield page
        await browser.close()


@asynccontextmanager
async def other_site(identity, console, publish):
    """The hardest case: HTTPS on the same host, so that the browser would send the cookie."""
    page = f"""<!doctype html><iframe src="{console}"></iframe><a href="{console}">The console</a>
        <form method="post" action="{publish}" enctype="text/plain"><button>Publish</button></form>
        <form method="post" action="{console}/logout"><button>Log out</button></form>"""

    async def answer(reader, writer):
        with closing(writer), suppress(OSError, asyncio.IncompleteReadError):
            await reader.readuntil(b"\r\n\r\n")
            head = f"HTTP/1.0 200 OK\r\nContent-Type: text/html\r\nContent-Length: {len(page)}"
            writer.write(f"{head}\r\n\r\n{page}".encode())

    context = tls_context(identity, None)
    with closing(await asyncio.start_server(answer, "127.0.0.1", 0, ssl=context)) as server:
        yield f"https://127.0.0.1:{server.sockets[0].getsockname()[1]}"


async def test_a_chief_logs_in_and_another_site_cannot_use_that(chromium, console, authority):
    identity = authority.identity("console")
    async with console() as site, tab(chromium, identity) as page:
        publish = f"{site.url}/call/orchestrator/PublishTrial"

        await page.goto(site.url)
        await page.get_by_label("Name").fill(CHIEF)
        await page.get_by_label("Password").fill("a guess")
        await page.keyboard.press("Enter")
        await expect(page.get_by_role("alert")).to_contain_text("is wrong", timeout=MILLISECONDS)
        await page.get_by_label("Password").fill(password_in(authority.folder / "people" / CHIEF))
        await page.keyboard.press("Enter")
        await page.get_by_role("heading", name="The plan").wait_for()
        assert await page.evaluate("document.cookie") == ""
        assert await page.evaluate(POST, [publish, AS_JSON]) == 200

        async with other_site(identity, site.url, publish) as url:
            with capture_logs() as lines:
                await page.goto(url)
                assert "The plan" not in await page.frames[1].content()
                assert await page.evaluate(POST, [publish, AS_JSON]) == "failed"
                await page.evaluate(POST, [publish, {"mode": "no-cors"}])
                for button in ("Publish", "Log out"):
                    await page.goto(url)
                    await page.get_by_role("button", name=button).click()
                    await page.get_by_text("another site may not call").wait_for()
            await page.goto(url)
            await page.get_by_role("link").click()
            await page.get_by_role("heading", name="The plan").wait_for()

        refused = {line["method"].split()[0] for line in lines if line.get("code") == "FORBIDDEN"}
        assert refused == {"GET", "OPTIONS", "POST"}
        assert site.calls == ["PublishTrial"]

        await page.get_by_role("button", name="Log out").click()
        await page.get_by_label("Password").wait_for()
        assert await page.evaluate(POST, [publish, AS_JSON]) == 401
