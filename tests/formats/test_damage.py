"""Damaged input is read or refused with a message. It never gives a traceback."""

import gzip
import json
import re
import shutil
from random import Random

import pytest

from railstitch.area.railway.source import RailwaySource
from railstitch.cli.briefing.stored import read_briefing
from railstitch.formats.displib import parse_displib, read_displib, read_solution
from railstitch.formats.displib_decoder import decode_if_sound
from railstitch.formats.gtfs.reading import read_feed
from railstitch.formats.plan import read_plan
from railstitch.formats.suburban.folder import read_timetable
from railstitch.model.errors import InputError
from railstitch.runtime.data_folder import read_site
from railstitch.runtime.store import backup_file
from tests.formats.saving import as_workbook, pack, parts_of
from tests.gtfs.feeds import WEDNESDAY, feed, zipped

ODDITIES = (
    *("", " ", "0", "-1", "1e99", "1e999", "nan", "0.0001", "9" * 5000, "null", "true", "[]", "{}"),
    *('"', ",", ";", "|", "\n", "\t", "\0", "\x1b[2J", "\\ud800", "²", "٣", "../x", "node:"),
    *("0001-01-01T00:00", "9999-12-31T23:59:00-23:00", "2026-03-02T10:00+99", "10:00:00", "[1]"),
)
LAYOUT_FILES = ("corridor", "boundaries", "nodes")
PROBLEM = {
    "trains": [
        [
            {"min_duration": 0, "successors": [1, 2]},
            {"min_duration": 1, "successors": [2], "resources": [{"resource": "r"}]},
            {"min_duration": 0, "successors": [], "start_lb": 2, "start_ub": 9},
        ]
    ],
    "objective": [{"type": "op_delay", "train": 0, "operation": 1, "coeff": 1}],
}
SOLUTION = {"objective_value": 2, "events": [{"time": 0, "train": 0, "operation": 0}]}


def damaged(text, random):
    """One word swapped for another or for an oddity, a line lost or doubled, or bytes spoilt."""
    words = list(re.finditer(r"[\w.:-]+|(?<=,)(?=[,\n])", text))
    word, lines = random.choice(words), text.splitlines(keepends=True)
    line, roll = random.randrange(len(lines)), random.random()
    if roll < 0.75:
        new = random.choice(words)[0] if roll < 0.4 else random.choice(ODDITIES)
        return (text[: word.start()] + new + text[word.end() :]).encode()
    if roll < 0.9:
        lines[line] *= random.choice((0, 2))
        return "".join(lines).encode()
    return text[: word.start()].encode() + random.randbytes(random.randrange(3))


def spoilt(content, random):
    """A few bytes changed, or the end cut off."""
    place = random.randrange(len(content))
    if random.random() < 0.1:
        return content[:place]
    noise = random.randbytes(random.choice((1, 1, 4)))
    return content[:place] + noise + content[place + len(noise) :]


def attempt(read, path, random, damage=None):
    """What `read` gives with the file damaged, or None if it was refused in good form."""
    content = path.read_bytes()
    path.write_bytes(damage(content, random) if damage else damaged(content.decode(), random))
    try:
        return read()
    except InputError as error:
        mistakes = error.mistakes
    finally:
        path.write_bytes(content)
    assert mistakes
    assert all(each.file and each.cause.isprintable() for each in mistakes)
    return None


@pytest.mark.parametrize("seed", range(4))
def test_a_damaged_corridor_is_refused_or_else_fit_to_plan(folder, seed):
    random, files = Random(seed), sorted(folder.path.rglob("*.*"))

    results = [attempt(folder.read, random.choice(files), random) for _ in range(50)]

    assert None in results
    for corridor in filter(None, results):
        for area in corridor.areas.values():
            assert len(RailwaySource(area).outline().legs) == len(area.legs)


@pytest.mark.parametrize("seed", range(2))
def test_a_damaged_timetable_is_refused_or_else_fit_to_plan(branch, seed):
    random = Random(seed)
    files = [path for path in sorted(branch.path.rglob("*.*")) if path.stem not in LAYOUT_FILES]

    results = [attempt(branch.read, random.choice(files), random) for _ in range(40)]

    assert None in results
    for corridor in filter(None, results):
        for area in corridor.areas.values():
            source = RailwaySource(area)
            assert len(source.piece(source.own_terms()).problem.trains) == len(area.legs)


@pytest.mark.parametrize("read", [read_displib, read_solution, read_plan])
def test_a_damaged_json_file_is_read_or_refused(samples, tmp_path, read):
    texts = {read_displib: json.dumps(PROBLEM, indent=1), read_solution: json.dumps(SOLUTION)}
    random, path = Random(0), tmp_path / "file.json"
    path.write_text(texts.get(read) or (samples / "plan.json").read_text())
    assert read(path)

    assert None in [attempt(lambda: read(path), path, random) for _ in range(200)]


def test_the_quick_displib_decoder_takes_nothing_that_the_careful_reader_would_not():
    random, whole = Random(0), json.dumps(PROBLEM, indent=1)
    texts = [damaged(whole, random).decode(errors="replace") for _ in range(3000)]

    taken = {text: problem for text in texts if (problem := decode_if_sound(text))}

    assert taken
    for text, problem in taken.items():
        assert parse_displib(json.loads(text), "p.json") == problem


def test_a_table_or_settings_with_spoilt_bytes_are_read_or_refused(folder):
    random, files = Random(0), sorted(folder.path.rglob("*.*"))

    assert None in [attempt(folder.read, random.choice(files), random, spoilt) for _ in range(80)]


def test_a_damaged_workbook_is_read_or_refused(folder, tmp_path):
    random, path = Random(0), as_workbook(folder.path / "west" / "trains.csv")
    parts = parts_of(path)

    def in_a_part(_, random):
        name = random.choice(["xl/worksheets/sheet1.xml", random.choice(list(parts))])
        changed = parts | {name: damaged(parts[name].decode(), random)}
        return pack(tmp_path / "changed.xlsx", changed).read_bytes()

    for damage in (spoilt, in_a_part):
        assert None in [attempt(folder.read, path, random, damage) for _ in range(30)]


@pytest.mark.parametrize(
    ("sample", "read"), [("results1", read_briefing), ("timetable1", read_timetable)]
)
def test_a_damaged_folder_is_read_or_refused(samples, tmp_path, sample, read):
    copy = shutil.copytree(samples.with_name(sample), tmp_path / sample)
    random, files = Random(0), sorted(copy.rglob("*.*"))

    assert None in [attempt(lambda: read(copy), random.choice(files), random) for _ in range(120)]


def test_a_damaged_data_folder_is_read_or_refused(samples, tmp_path):
    random, path = Random(0), tmp_path / "up.json"
    shutil.copy(samples.with_name(path.name), path)

    assert None in [attempt(lambda: read_site(tmp_path), path, random) for _ in range(100)]


def test_a_damaged_backup_is_read_or_refused(samples, tmp_path):
    random, path = Random(0), tmp_path / "version1.backup"
    shutil.copy(samples.with_name(path.name), path)

    def inside(content, random):
        return gzip.compress(damaged(gzip.decompress(content).decode(), random), 1)

    def read():
        return backup_file.check(path)

    for damage in (spoilt, inside):
        assert None in [attempt(read, path, random, damage) for _ in range(80)]


def test_a_damaged_feed_is_read_or_refused(tmp_path):
    random, folder = Random(0), feed(tmp_path / "feed")
    files, archive = sorted(folder.iterdir()), zipped(folder, tmp_path / "feed.zip")

    def reading(path):
        return lambda: read_feed(path, WEDNESDAY)

    assert None in [attempt(reading(folder), random.choice(files), random) for _ in range(150)]
    assert None in [attempt(reading(archive), archive, random, spoilt) for _ in range(150)]
