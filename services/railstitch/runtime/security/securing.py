"""An authority's folder: making it, and bringing it in line with what the operator asks."""

import fcntl
import os
import tempfile
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path

from railstitch.formats.mistakes import listed, refusal
from railstitch.runtime.addresses import USUAL_CORRIDOR
from railstitch.runtime.security import identity, nats_config
from railstitch.runtime.security.certificates import (
    Authority,
    fingerprint,
    key_text,
    new_key,
    public_key_in,
)
from railstitch.runtime.security.holder import PEOPLE, Holder, Role
from railstitch.runtime.security.logins import LOGINS, PASSWORD, Login, logins_text
from railstitch.runtime.security.passwords import new_password
from railstitch.runtime.security.roster import Member, Roster, read_roster
from railstitch.runtime.security.wishes import Wishes, grant

_HOME = "authority"
_ROSTER, _KEY, _NATS_KEY = (
    f"{_HOME}/{name}" for name in ("roster.json", "key.pem", "nats-key.pem")
)
_PRIVATE = 0o700


@dataclass(frozen=True, kw_only=True)
class Secured:
    roster: Roster
    is_new: bool
    changed: Mapping[str, frozenset[str]]
    """The files that were written, by identity folder."""
    withdrawn: Sequence[str]
    """The folders whose keys this run withdrew."""


def secure(areas: Sequence[str], out: Path, wishes: Wishes) -> Secured:
    """Raises InputError before it writes any file. A run that was cut short can be repeated."""
    with _locked(out):
        is_new = not (out / _ROSTER).exists()
        roster, signer, nats_signer = _begin(out, wishes) if is_new else _resume(out)
        before = set(roster.withdrawn)
        again = grant(wishes, roster, areas)
        keys = {_KEY: key_text(signer.key), _NATS_KEY: key_text(nats_signer.key)}
        for member in roster.members:
            if member.folder in again or not member.certificate:
                authority = nats_signer if member.role is Role.NATS else signer
                keys |= _certify(member, roster.corridor, authority, wishes.days)
        keys |= _give_passwords(roster)
        # The roster comes after the keys that it speaks of, and before all that is made from it.
        precious = {**keys, _ROSTER: roster.text()}
        files = precious | _public_files(roster)
        if not (out / _KEY).exists():
            _refuse_to_replace(out, files)
        written = [
            Path(name)
            for name, text in files.items()
            if _write(out / name, text, sync=name in precious)
        ]
        _remove_withdrawn(out, roster)
    changed = {
        member.folder: frozenset(
            path.name for path in written if path.parent == Path(member.folder)
        )
        for member in roster.members
    }
    withdrawn = [folder for key, folder in roster.withdrawn.items() if key not in before]
    return Secured(roster=roster, is_new=is_new, changed=changed, withdrawn=withdrawn)


def _begin(out: Path, wishes: Wishes) -> tuple[Roster, Authority, Authority]:
    for pattern in (f"*/{identity.CERTIFICATE}", f"*/*/{identity.CERTIFICATE}"):
        if any(out.glob(pattern)):
            cause = f"it has identities but no {_ROSTER}. Bring that back, or choose a new folder."
            raise refusal(out, cause)
    signer, nats_signer = Authority.create("Railstitch"), Authority.create("Railstitch NATS")
    roster = Roster(
        corridor=USUAL_CORRIDOR if wishes.corridor is None else wishes.corridor,
        authority=signer.certificate,
        nats_authority=nats_signer.certificate,
    )
    return roster, signer, nats_signer


def _refuse_to_replace(out: Path, names: Iterable[str]) -> None:
    if taken := [name for name in names if os.path.lexists(out / name)]:
        raise refusal(out, f"it has {listed(taken)}, which would be replaced. Choose a new folder.")


def _resume(out: Path) -> tuple[Roster, Authority, Authority]:
    def authority(path: Path, certificate: str) -> Authority:
        try:
            return Authority.of(path.read_bytes(), certificate)
        except (FileNotFoundError, ValueError):
            raise refusal(path, "it is missing or damaged. Bring back a copy of it.") from None

    roster = read_roster(out / _ROSTER)
    signer = authority(out / _KEY, roster.authority)
    return roster, signer, authority(out / _NATS_KEY, roster.nats_authority)


def _certify(member: Member, corridor: str, authority: Authority, days: float) -> dict[str, str]:
    """Gives the file of its key, if it had none. A renewal needs only the public key."""
    files = {}
    if member.certificate:
        public = public_key_in(member.certificate)
    else:
        key = new_key()
        public, files[f"{member.folder}/{identity.KEY}"] = key.public_key(), key_text(key)
    holder = Holder(
        role=member.role,
        corridor=corridor,
        area=member.area,
        name=member.name,
        key=fingerprint(public),
    )
    member.certificate = authority.certify(holder, public, member.hosts, days)
    return files


def _give_passwords(roster: Roster) -> dict[str, str]:
    """Gives the file of each new one. The authority keeps only its hash."""
    files = {}
    for member in roster.having(*PEOPLE):
        if member.password is None:
            password, member.password = new_password()
            files[f"{member.folder}/{PASSWORD}"] = f"{password}\n"
    return files


def _public_files(roster: Roster) -> dict[str, str]:
    files = {
        f"{member.folder}/{name}": text
        for member in roster.members
        for name, text in (
            (identity.CERTIFICATE, member.certificate),
            (identity.AUTHORITY, roster.authority),
            (identity.NATS_AUTHORITY, roster.nats_authority),
            (identity.WITHDRAWN, identity.withdrawn_text(roster.withdrawn)),
        )
    }
    logins = logins_text(
        Login(certificate=member.certificate, password=member.password)
        for member in roster.members
        if member.password
    )
    files |= {f"{console.folder}/{LOGINS}": logins for console in roster.having(Role.CONSOLE)}
    configs = nats_config.configs(roster)
    return files | {f"{folder}/{nats_config.CONFIG}": text for folder, text in configs.items()}


def _remove_withdrawn(out: Path, roster: Roster) -> None:
    """The folders stay, as one may be a mount point or hold a server's data."""
    in_use = {member.folder.casefold() for member in roster.members}
    for folder in roster.withdrawn.values():
        if folder.casefold() not in in_use:
            for name in (identity.KEY, identity.CERTIFICATE, PASSWORD, nats_config.CONFIG):
                (out / folder / name).unlink(missing_ok=True)


def _write(path: Path, text: str, *, sync: bool) -> bool:
    """Whole, and for the owner only from the first byte. False if it is so already."""
    if path.is_file() and path.read_bytes() == text.encode():
        return False
    path.parent.mkdir(_PRIVATE, parents=True, exist_ok=True)
    descriptor, draft = tempfile.mkstemp(prefix=".", suffix=".part", dir=path.parent)
    try:
        with os.fdopen(descriptor, "wb") as file:
            file.write(text.encode())
            file.flush()
            # Else the user that was given the folder could not read of a withdrawal.
            if os.geteuid() == 0 and (owner := path.parent.stat()).st_uid != 0:
                os.fchown(descriptor, owner.st_uid, owner.st_gid)
            if sync:
                os.fsync(descriptor)
        Path(draft).replace(path)
    finally:
        Path(draft).unlink(missing_ok=True)
    return True


@contextmanager
def _locked(out: Path) -> Iterator[None]:
    """Two runs at once take turns, or one would forget what the other withdrew."""
    out.mkdir(_PRIVATE, parents=True, exist_ok=True)
    descriptor = os.open(out, os.O_RDONLY)
    try:
        fcntl.flock(descriptor, fcntl.LOCK_EX)
        yield
    finally:
        os.close(descriptor)
