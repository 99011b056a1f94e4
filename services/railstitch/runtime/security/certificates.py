"""Keys, and the certificates that an authority signs for them."""

import hashlib
import ipaddress
import secrets
from collections.abc import Iterable
from dataclasses import dataclass
from datetime import UTC, datetime, timedelta

from cryptography import x509
from cryptography.exceptions import UnsupportedAlgorithm
from cryptography.hazmat.primitives import hashes
from cryptography.hazmat.primitives.asymmetric import ec
from cryptography.hazmat.primitives.serialization import (
    Encoding,
    NoEncryption,
    PrivateFormat,
    PublicFormat,
    load_pem_private_key,
)
from cryptography.x509.oid import ExtendedKeyUsageOID, NameOID

from railstitch.runtime.security.holder import CONSOLE_NAME, SERVERS, Holder, Role

Key = ec.EllipticCurvePrivateKey
PublicKey = ec.EllipticCurvePublicKey

AUTHORITY_DAYS = 20 * 365

_BACKDATED = timedelta(hours=1)
"""For hosts whose clocks are a little behind."""
_LONGEST_COMMON_NAME = 64
_OWN_MACHINE = ("localhost", "127.0.0.1", "::1")


def new_key() -> Key:
    return ec.generate_private_key(ec.SECP256R1())


def key_text(key: Key) -> str:
    return key.private_bytes(Encoding.PEM, PrivateFormat.PKCS8, NoEncryption()).decode()


def fingerprint(key: PublicKey) -> str:
    encoded = key.public_bytes(Encoding.DER, PublicFormat.SubjectPublicKeyInfo)
    return hashlib.sha256(encoded).hexdigest()


def public_key_in(certificate: str) -> PublicKey:
    key = x509.load_pem_x509_certificate(certificate.encode()).public_key()
    if not isinstance(key, PublicKey):
        raise ValueError("the key is of another kind")
    return key


@dataclass(frozen=True)
class Authority:
    key: Key
    certificate: str

    @classmethod
    def create(cls, title: str) -> "Authority":
        key, name = new_key(), _name(f"{title} {secrets.token_hex(4)}")
        draft = _draft(name, name, key.public_key(), AUTHORITY_DAYS)
        draft = draft.add_extension(x509.BasicConstraints(ca=True, path_length=0), critical=True)
        return cls(key, _signed(draft.add_extension(_usage(is_authority=True), critical=True), key))

    @classmethod
    def of(cls, key_pem: bytes, certificate: str) -> "Authority":
        """Raises ValueError unless the key is the certificate's."""
        try:
            key = load_pem_private_key(key_pem, password=None)
        except (TypeError, UnsupportedAlgorithm) as error:
            raise ValueError(str(error)) from None
        if not isinstance(key, Key) or key.public_key() != public_key_in(certificate):
            raise ValueError("the key is not the certificate's")
        return cls(key, certificate)

    def certify(self, holder: Holder, key: PublicKey, hosts: Iterable[str], days: float) -> str:
        """Only a service's certificate can be a server's, and only it has host names."""
        names: list[x509.GeneralName] = [x509.UniformResourceIdentifier(holder.urn)]
        uses = [ExtendedKeyUsageOID.CLIENT_AUTH]
        if holder.role in SERVERS:
            names += map(_host_name, dict.fromkeys((*hosts, *_OWN_MACHINE)))
            uses.append(ExtendedKeyUsageOID.SERVER_AUTH)
        if holder.role is Role.CONSOLE:
            names.append(x509.DNSName(CONSOLE_NAME))
        issuer = x509.load_pem_x509_certificate(self.certificate.encode()).subject
        signer = x509.AuthorityKeyIdentifier.from_issuer_public_key(self.key.public_key())
        draft = (
            _draft(_name(f"{holder.role} {holder.name}"), issuer, key, days)
            .add_extension(x509.BasicConstraints(ca=False, path_length=None), critical=True)
            .add_extension(_usage(is_authority=False), critical=True)
            .add_extension(x509.ExtendedKeyUsage(uses), critical=False)
            .add_extension(x509.SubjectAlternativeName(names), critical=False)
            .add_extension(signer, critical=False)
        )
        return _signed(draft, self.key)


def _draft(
    subject: x509.Name, issuer: x509.Name, key: PublicKey, days: float
) -> x509.CertificateBuilder:
    now = datetime.now(UTC)
    return (
        x509.CertificateBuilder()
        .subject_name(subject)
        .issuer_name(issuer)
        .public_key(key)
        .serial_number(x509.random_serial_number())
        .not_valid_before(now - _BACKDATED)
        .not_valid_after(now + timedelta(days=days))
        .add_extension(x509.SubjectKeyIdentifier.from_public_key(key), critical=False)
    )


def _signed(draft: x509.CertificateBuilder, key: Key) -> str:
    return draft.sign(key, hashes.SHA256()).public_bytes(Encoding.PEM).decode()


def _name(words: str) -> x509.Name:
    short = words.encode()[:_LONGEST_COMMON_NAME].decode(errors="ignore")
    return x509.Name([x509.NameAttribute(NameOID.COMMON_NAME, short)])


def _host_name(host: str) -> x509.GeneralName:
    try:
        return x509.IPAddress(ipaddress.ip_address(host))
    except ValueError:
        return x509.DNSName(host)


def _usage(*, is_authority: bool) -> x509.KeyUsage:
    return x509.KeyUsage(
        digital_signature=not is_authority,
        key_cert_sign=is_authority,
        crl_sign=is_authority,
        content_commitment=False,
        key_encipherment=False,
        data_encipherment=False,
        key_agreement=False,
        encipher_only=False,
        decipher_only=False,
    )
