"""`railstitch secure`, and the folders that it makes."""

import json
import shutil
import stat
from pathlib import Path

import pytest
from cryptography import x509
from typer.testing import CliRunner

from railstitch.cli.app import app
from railstitch.model.errors import InputError
from railstitch.runtime.addresses import Settings
from railstitch.runtime.security.holder import Role
from railstitch.runtime.security.identity import load_identity
from railstitch.runtime.security.logins import read_logins
from railstitch.runtime.security.roster import read_roster
from tests.security.authority import Authority

SAMPLE = Path(__file__).parent / "samples" / "roster1.json"
SERVICES = {"areas/T1", "areas/Y", "areas/T2", "orchestrator", "standby", "backup", "nats"}
SERVICES |= {"console"}


@pytest.fixture
def out(tmp_path):
    return tmp_path / "secured"


@pytest.fixture
def secure(corridor, out):
    def run(*flags, status=0):
        result = CliRunner().invoke(app, ["secure", str(corridor), "--out", str(out), *flags])
        assert result.exit_code == status, result.output
        return result.output

    return run


def files_in(out):
    return {str(f.relative_to(out)): f.read_bytes() for f in out.rglob("*") if f.is_file()}


def changes(before, after):
    return {name for name in {*before, *after} if before.get(name) != after.get(name)}


def identities_in(out):
    return {str(key.parent.relative_to(out)) for key in out.rglob("cert.pem")}


def hosts_of(folder):
    certificate = x509.load_pem_x509_certificate((folder / "cert.pem").read_bytes())
    names = certificate.extensions.get_extension_for_class(x509.SubjectAlternativeName).value
    return {str(name.value) for name in names} - {load_identity(folder).holder.urn}


def config_in(folder):
    lines = (folder / "nats.conf").read_text().splitlines()
    return json.loads("".join(line for line in lines if not line.startswith("#")))


def test_it_makes_every_service_and_the_people_named_and_fills_the_other_posts(secure, out):
    secure("--desk", "T1=Ann Lee", "--chief", "bo", "--host", "T1=T1.example.org")

    people = {f"people/{name}" for name in ("Ann Lee", "desk-Y", "desk-T2", "bo", "viewer")}
    ann = load_identity(out / "people" / "Ann Lee").holder
    assert identities_in(out) == SERVICES | people
    assert (ann.role, ann.area, ann.name, ann.corridor) == (Role.DESK, "T1", "Ann Lee", "main")
    assert hosts_of(out / "areas" / "T1") == {"t1.example.org", "localhost", "127.0.0.1", "::1"}
    assert hosts_of(out / "people" / "bo") == set()
    assert {stat.S_IMODE((out / name).stat().st_mode) for name in files_in(out)} == {0o600}
    assert config_in(out / "nats")["listen"] == "127.0.0.1:4222"


def test_a_repeat_changes_nothing_and_folders_may_be_there_first(secure, out):
    flags = "--chief", "bo", "--host", "nats=192.0.2.7", "--corridor", "coast"
    (out / "areas" / "T1").mkdir(parents=True)
    secure(*flags)
    before = files_in(out)

    assert "Nothing has changed." in secure(*flags)
    assert "Nothing has changed." in secure()
    assert files_in(out) == before


def test_adding_a_person_or_a_host_touches_nobody_else(secure, out):
    secure()
    before = files_in(out)

    words = secure("--viewer", "cy", "--host", "Y=192.0.2.1")

    touched = {name for name in changes(before, files_in(out)) if "people/cy/" not in name}
    assert touched == {"authority/roster.json", "areas/Y/cert.pem", "console/logins.json"}
    assert "192.0.2.1" in hosts_of(out / "areas" / "Y")
    assert "Start again: areas/Y." in words


def test_a_renewal_keeps_the_key_and_does_not_need_it(secure, out, tmp_path):
    secure("--days", "2")
    old = load_identity(out / "people" / "chief")
    shipped = Path(shutil.move(old.folder, tmp_path / "shipped"))

    secure("--renew", "all")

    shutil.copytree(old.folder, shipped, dirs_exist_ok=True)
    new = load_identity(shipped)
    assert new.holder == old.holder
    assert (new.expires - old.expires).days == 363


def test_a_withdrawn_person_stays_out_and_a_withdrawn_service_gets_a_new_key(secure, out):
    secure("--host", "T1=t1")
    old = [load_identity(out / each).holder for each in ("people/desk-Y", "areas/T1")]

    secure("--withdraw", "desk-Y", "--withdraw", "T1")
    secure()

    new = load_identity(out / "areas" / "T1")
    users = (out / "nats" / "nats.conf").read_text()
    assert "people/desk-Y" not in identities_in(out)
    assert new.withdrawn() == {holder.key for holder in old}
    assert "t1" in hosts_of(new.folder)
    assert new.holder.urn in users
    assert old[1].urn not in users


def test_only_its_person_has_a_password_and_a_reset_changes_no_other(secure, out):
    secure()
    before = files_in(out)

    words = secure("--reset-password", "chief")

    after, file = files_in(out), "people/chief/password.txt"
    assert changes(before, after) == {file, "authority/roster.json", "console/logins.json"}
    assert [name for name, data in after.items() if after[file].strip() in data] == [file]
    assert "password.txt of: people/chief." in words
    secure("--withdraw", "chief")
    assert file not in files_in(out)


def test_a_folder_of_format_1_gains_the_console_and_keeps_every_key(secure, out):
    secure()
    roster = json.loads((out / "authority" / "roster.json").read_text())
    members = [each for each in roster["members"] if each["role"] != "console"]
    for member in members:
        del member["password"]
        (out / "people" / member["name"] / "password.txt").unlink(missing_ok=True)
    earlier = json.dumps(roster | {"format": 1, "members": members})
    (out / "authority" / "roster.json").write_text(earlier)
    shutil.rmtree(out / "console")
    before = files_in(out)

    secure()

    assert changes(before, files_in(out)) & before.keys() == {"authority/roster.json"}
    assert load_identity(out / "console").holder.role is Role.CONSOLE
    assert len(read_logins(out / "console")) == len([*out.glob("people/*/password.txt")]) == 5


def test_one_server_becomes_three_with_tls_on_their_routes(secure, out):
    secure()

    secure("--nats-nodes", "3", *(f"--host=nats-{n}=n{n}.example.org" for n in (1, 2, 3)))

    config = config_in(out / "nats-2")
    assert "nats" not in identities_in(out)
    assert config["listen"] == "0.0.0.0:4222"
    assert config["jetstream"]["sync_interval"] == "always"
    assert config["cluster"]["routes"] == [f"nats://n{n}.example.org:6222" for n in (1, 2, 3)]
    assert config["cluster"]["tls"]["ca_file"] == "nats-ca.pem"


@pytest.mark.parametrize(
    ("flags", "words"),
    [
        ("--desk t1=ann", 'no area "t1". Did you mean "T1"?'),
        ("--desk ann", "Write it like T1=t1-day"),
        ("--chief ../authority", "not safe as a folder's name"),
        ("--chief Viewer", '"viewer" is there already, as viewer'),
        ("--host T1=t1:7400", "without a port"),
        ("--host T1=0.0.0.0", "not a host's name or address"),
        ("--host chief=laptop", "is not a server"),
        ("--chief T1 --renew T1", '"T1" may be "areas/T1" or "people/T1"'),
        ("--withdraw cheif", 'Did you mean "chief"?'),
        ("--reset-password T1", "is not a person"),
        ("--corridor other", 'corridor "main"'),
        ("--nats-nodes 2", "give 1 for one server, or 3"),
        ("--nats-nodes 3 --host nats-1=n1", "cannot reach nats-2"),
        ("--nats-nodes 3 --route-port 4223", "share a port"),
    ],
)
def test_a_mistake_is_explained_and_changes_nothing(secure, out, flags, words):
    secure()
    before = files_in(out)

    assert words in secure(*flags.split(), status=2)
    assert files_in(out) == before


@pytest.mark.parametrize("lost", ["roster.json", "key.pem"])
def test_a_lost_authority_is_not_replaced_unasked(secure, out, lost):
    secure()
    (out / "authority" / lost).unlink()
    before = files_in(out)

    assert lost in secure(status=2)
    assert files_in(out) == before


def test_a_roster_of_format_1_is_read_and_a_later_one_refused(tmp_path):
    roster = read_roster(SAMPLE)
    later = tmp_path / "roster.json"
    later.write_text(SAMPLE.read_text().replace('"format": 1', '"format": 3'))

    desk = roster.having(Role.DESK)[0].credentials.holder
    assert (desk.corridor, desk.area, desk.name) == ("coast line", "T1", "Åse")
    assert list(roster.withdrawn.values()) == ["people/viewer"]
    with pytest.raises(InputError, match="format 3"):
        read_roster(later)


@pytest.mark.parametrize(
    ("name", "replacement", "words"),
    [
        ("cert.pem", None, "cannot be read"),
        ("cert.pem", "backup/ca.pem", "not a certificate of Railstitch's"),
        ("key.pem", "backup/key.pem", "not the key of cert.pem"),
        ("ca.pem", "backup/withdrawn.json", "missing or damaged"),
        ("withdrawn.json", "backup/ca.pem", "damaged"),
    ],
)
def test_a_damaged_identity_names_its_file(tmp_path, name, replacement, words):
    file = Authority(tmp_path).folder / "standby" / name
    file.unlink()
    if replacement:
        shutil.copy(tmp_path / replacement, file)

    with pytest.raises(InputError, match=f"{name}: .*{words}"):
        load_identity(file.parent).withdrawn()


def test_an_expired_identity_says_how_to_renew(tmp_path):
    with pytest.raises(InputError, match=r"expired on .* --renew"):
        Authority(tmp_path, days=-0.01).identity("standby")


@pytest.mark.parametrize("flag", ["listen", "metrics"])
def test_only_an_identity_allows_an_address_beyond_loopback(tmp_path, flag):
    """Nothing listens here."""
    settings = {"nats": "tls://a:1,tls://b:2", "corridor": "main", "listen": "127.0.0.1:0"}
    settings[flag] = "0.0.0.0:7400"

    Settings(**settings, identity=Authority(tmp_path).identity("standby"))
    with pytest.raises(InputError, match=f"--{flag}: .*`railstitch secure`"):
        Settings(**settings)
