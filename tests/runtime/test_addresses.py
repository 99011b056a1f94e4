"""Which addresses a service accepts. Nothing here opens a socket."""

import pytest

from railstitch.model.errors import InputError
from railstitch.runtime.addresses import Settings, loopback


@pytest.mark.parametrize(
    ("address", "parts"),
    [
        ("127.0.0.1:7400", ("127.0.0.1", 7400)),
        ("localhost:0", ("127.0.0.1", 0)),
        ("[::1]:7400", ("[::1]", 7400)),
    ],
)
def test_loopback_is_accepted(address, parts):
    assert loopback(address) == parts


@pytest.mark.parametrize("address", ["0.0.0.0:7400", "[::]:7400", "desk.invalid:7400"])
def test_any_other_host_is_refused(address):
    with pytest.raises(InputError, match="not a loopback address"):
        loopback(address)


@pytest.mark.parametrize("address", ["7400", ":7400", "127.0.0.1", "127.0.0.1:99999"])
def test_an_address_needs_a_host_and_a_port(address):
    with pytest.raises(InputError, match="not a host and a port"):
        loopback(address)


def test_a_bad_nats_url_is_refused_without_repeating_its_password():
    with pytest.raises(InputError, match="not a NATS URL") as caught:
        Settings(nats="nats://desk:secret@127.0.0.1:port", listen="127.0.0.1:0", corridor="main")

    assert "secret" not in str(caught.value)
