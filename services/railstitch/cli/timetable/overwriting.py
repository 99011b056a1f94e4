"""A result is an input too, and people edit it. So only an untouched result is replaced unasked."""

import tempfile
from collections.abc import Iterator
from hashlib import file_digest
from pathlib import Path

from railstitch.cli.status import bad_input, writing_to
from railstitch.cli.timetable.sheets import FILES as SHEETS
from railstitch.formats.documents import read_json
from railstitch.formats.folder.opening import table_files
from railstitch.formats.gtfs import publication
from railstitch.formats.mistakes import listed
from railstitch.formats.suburban import schema
from railstitch.model.errors import InputError

FEED, REPORT, SUMMARY = "gtfs.zip", "report.html", "summary.json"
DIGESTS = "files"
"""The summary's key for the SHA-256 of each other file, as it was written."""

_TABLES = (
    schema.STATIONS,
    schema.LINES,
    schema.PATTERNS,
    schema.EMPTY_RUNS,
    schema.SERVICES,
    schema.DEMAND,
    schema.TIMES,
    schema.SETTINGS,
)
FILES = (*publication.FILES, *(each.name for each in _TABLES), *SHEETS, FEED, REPORT, SUMMARY)


def prepare(out: Path, source: Path, may_replace: bool) -> None:
    """Finds out before the work, and not only after it, whether the result may be written."""
    with writing_to(out):
        home = next(folder for folder in (out, *out.absolute().parents) if folder.exists())
        tempfile.TemporaryFile(dir=home).close()
        _refuse_rivals(out)
        if may_replace:
            return
        if any(path.exists() and path.samefile(source) for path in (out, out / FEED)):
            cause = "the result would replace this input. Choose another --out, or add --replace."
            raise bad_input(source, cause)
        if changed := list(_changed(out)):
            cause = f"this has your own or changed {listed(changed)}, which would be replaced."
            raise bad_input(out, f"{cause} Choose another --out, or add --replace.")


def digests(folder: Path) -> dict[str, str]:
    return {name: _digest(folder / name) for name in FILES if (folder / name).is_file()}


def _digest(path: Path) -> str:
    with path.open("rb") as file:
        return file_digest(file, "sha256").hexdigest()


def _refuse_rivals(out: Path) -> None:
    """A workbook, or a name in other capitals, would be read beside the table that is written."""
    found = (path for each in _TABLES for path in table_files(out, each) if path.name != each.name)
    if rivals := [path.name for path in found]:
        cause = f"this has {listed(rivals)}, and results are CSV files named in small letters."
        raise bad_input(out, f"{cause} Choose another --out.")


def _changed(out: Path) -> Iterator[str]:
    recorded = _recorded(out)
    for name, digest in digests(out).items():
        if recorded.get(name) != digest and not (name == SUMMARY and recorded):
            yield name


def _recorded(out: Path) -> dict[str, object]:
    try:
        summary = read_json(out / SUMMARY)
    except InputError:
        return {}
    recorded = summary.get(DIGESTS) if isinstance(summary, dict) else None
    return recorded if isinstance(recorded, dict) else {}
