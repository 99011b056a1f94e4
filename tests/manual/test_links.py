"""The manual's pages lead to each other."""

from urllib.parse import unquote, urlsplit

import pytest

from tests.manual.pages import DOCS, PAGES, README, anchors_of, links_in, tables_in, tokens_of


def leads_somewhere(page, link):
    address = urlsplit(link)
    if address.scheme:
        return True
    target = page.parent / unquote(address.path) if address.path else page
    if target.is_file() and target.suffix == ".md" and address.fragment:
        return unquote(address.fragment) in anchors_of(target)
    return target.exists()


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_every_relative_link_and_anchor_resolves(page):
    assert [link for link in links_in(tokens_of(page)) if not leads_somewhere(page, link)] == []


@pytest.mark.parametrize("link", ["docs/none.md", "docs/commands.md#none", "#none"])
def test_a_broken_link_is_seen(link):
    assert not leads_somewhere(README, link)


def test_every_page_is_in_the_readmes_table():
    tables = tables_in(tokens_of(README)).values()
    listed = {urlsplit(link).path for table in tables for link in links_in(table)}

    assert {f"docs/{page.name}" for page in DOCS.glob("*.md")} - listed == set()
