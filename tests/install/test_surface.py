"""What docs/compatibility.md calls public stays. Never take a released name out of surface.txt."""

import pytest

from tests.install.surface import recorded, today


@pytest.fixture(scope="module")
def now():
    return today()


def missing(wanted, found):
    owners = [owner for owner in wanted if owner not in found]
    names = [(o, name) for o in wanted if o in found for name in wanted[o] if name not in found[o]]
    return [*owners, *names]


def test_no_public_name_has_gone(now):
    assert missing(recorded(), now) == []


def test_each_new_public_name_is_recorded(now):
    assert missing(now, recorded()) == [], "run: python -m tests.install.surface"


def test_a_removed_flag_or_command_would_be_seen():
    before = {"railstitch plan": ["--out", "--seed"], "railstitch serve": []}

    gone = missing(before, {"railstitch plan": ["--out"]})

    assert gone == ["railstitch serve", ("railstitch plan", "--seed")]
