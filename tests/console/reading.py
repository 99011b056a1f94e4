"""What a reader does on the console's page."""

import asyncio

from playwright.async_api import expect

MARKUP = "<img src=x onerror=alert(1)>"


async def open_tab(page, title):
    """Gives the tab's panel."""
    await page.get_by_role("tab", name=title).click()
    panel = page.get_by_role("tabpanel", name=title)
    await expect(panel).to_be_visible()
    return panel


def cells(panel, column=None):
    return panel.locator("tbody td" if column is None else f"tbody td:nth-child({column})")


async def saved(page, button):
    """The name and the text of the file that a button downloads."""
    async with page.expect_download() as waiting:
        await button.click()
    file = await waiting.value
    path = await file.path()
    return file.suggested_filename, await asyncio.to_thread(path.read_text, encoding="utf-8")
