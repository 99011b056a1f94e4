"""The certificate that browsers are shown."""

import ssl
from pathlib import Path
from typing import NamedTuple

from railstitch.formats.mistakes import refusal
from railstitch.runtime.security.holder import CONSOLE_NAME
from railstitch.runtime.security.identity import Identity


class BrowserCertificate(NamedTuple):
    """The operator's own, from an authority that browsers trust already."""

    chain: Path
    key: Path


def tls_context(identity: Identity, theirs: BrowserCertificate | None) -> ssl.SSLContext:
    """Raises InputError. People prove who they are by a password, so none is asked for a key."""
    own = identity.server_context()
    own.verify_mode = ssl.CERT_NONE
    if theirs is None:
        return own

    def choose(session: ssl.SSLObject, name: str | None, _context: object) -> None:
        if name == CONSOLE_NAME:
            session.context = own

    context = _loaded(theirs)
    context.sni_callback = choose
    return context


def _loaded(certificate: BrowserCertificate) -> ssl.SSLContext:
    context = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
    context.minimum_version = ssl.TLSVersion.TLSv1_2
    for path in certificate:
        try:
            path.read_bytes()
        except OSError as error:
            raise refusal(path, f"cannot be read: {error.strerror}.") from None
    try:
        context.load_cert_chain(certificate.chain, certificate.key, password="")
    except OSError:
        cause = (
            f"this is not the certificate of {certificate.key}. Give both as PEM, and the key "
            "without a password."
        )
        raise refusal(certificate.chain, cause) from None
    return context
