"""However a table was saved, it means the same, or the message says why it cannot be told."""

import codecs

import pytest

from railstitch.formats import cells
from railstitch.formats.mistakes import Mistakes
from railstitch.formats.quantities import DISTANCES
from railstitch.formats.rows import Column
from railstitch.formats.sheets import write_table
from railstitch.formats.suburban.schema import EMPTY_RUNS
from railstitch.formats.tables import read_table
from railstitch.model.errors import InputError

COLUMNS = (
    Column("name", cells.name, required=True),
    Column("length", cells.length, units=DISTANCES),
)
PLAIN = "name,length_m\n007,1.5\nNO,2\nÅs,3\n"


@pytest.fixture
def read(tmp_path):
    def read(content=None):
        path, mistakes = tmp_path / "table.csv", Mistakes()
        if content is not None:
            path.write_bytes(content.encode() if isinstance(content, str) else content)
        table = read_table(path, COLUMNS, mistakes)
        mistakes.raise_any()
        return [(row["name"], row["length"]) for row in table]

    return read


SAVED = {
    "plain": PLAIN,
    "byte-order mark": PLAIN.encode("utf-8-sig"),
    "utf-16": PLAIN.encode("utf-16"),
    "utf-16 big end": codecs.BOM_UTF16_BE + PLAIN.encode("utf-16-be"),
    "utf-16 unmarked": PLAIN.encode("utf-16-le"),
    "accents apart": PLAIN.replace("Å", "A\N{COMBINING RING ABOVE}"),
    "windows line ends": PLAIN.replace("\n", "\r\n"),
    "old mac line ends": PLAIN.replace("\n", "\r"),
    "semicolons": PLAIN.replace(",", ";").replace(".", ","),
    "declared delimiter": "sep=;\n" + PLAIN.replace(",", ";"),
    "tabs": PLAIN.replace(",", "\t"),
    "spaces": PLAIN.replace(",", " , "),
    "headings": PLAIN.replace("name,length_m", "NAME,Length (m)"),
    "empty rows and columns": "\n,,\n" + PLAIN.replace("\n", ",,\n\n"),
    "notes": PLAIN.replace("_m", "_m,note").replace("1.5", '1.5,"two\nlines"'),
}


@pytest.mark.parametrize("way", SAVED)
def test_a_table_reads_the_same_however_it_was_saved(read, way):
    assert read(SAVED[way]) == [("007", 1500), ("NO", 2000), ("Ås", 3000)]


@pytest.mark.parametrize(
    ("text", "millimetres"),
    [
        ("name,length_m\nA,1.250", 1250),
        ("name;length_m\nA;1,250", 1250),
        ('name,length_m\nA,"1,250.5"', 1_250_500),
        ("name;length_m\nA;1.250,5", 1_250_500),
        ("name;length_m\nA;1 250", 1_250_000),
        ("name;length_m\nA;1.250\nB;2,5", 1_250_000),
        ("name;length_m\nA;1.250\nB;2.5", 1250),
        ("name,length_ft\nA,5280", 1_609_344),
    ],
)
def test_the_rest_of_the_table_settles_what_a_mark_means(read, text, millimetres):
    assert read(text)[0] == ("A", millimetres)


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("name;length_m\nA;1.250", 'row 2: length_m "1.250" is ambiguous.*1250 or 1.2500'),
        ('name,length_m\nA,"1,250"', "row 2: .* is ambiguous"),
        ("name,length_m\nA,1,5", 'row 2: "5" stands under no heading'),
        ("name,length_m\n\nA,5 km", 'row 3: length_m "5 km" is not a number'),
        ("name,length_m\nA,nan", "is not a number"),
        ("name,lenght_m\nA,1", 'row 1: "lenght_m" is not a column here. Did you mean "length_m"'),
        ("name,length\nA,1", 'row 1: column "length" needs its unit: "length_mi"'),
        ("name,length_m,length_km\nA,1,1", "row 1: .* say the same"),
        ("length_m\n1", 'row 1: there is no column "name"'),
        ("name,length_m\n,1", "row 2: name is empty"),
        ('name,length_m\n"A,1\nB,2', "row 2: .*quotation mark"),
        ("A,1\nB,2", "row 1: the first row must name the columns"),
        (PLAIN.encode("cp1252"), "row 4: this is not UTF-8, and its code page is ambiguous"),
        (b"PK\x03\x04", "workbook"),
        ("", "empty"),
    ],
)
def test_what_cannot_be_read_for_sure_is_refused(read, content, message):
    with pytest.raises(InputError, match=message):
        read(content)


def test_names_that_look_like_formulas_stay_text_and_read_back(read, tmp_path):
    names = ["=1+1", "+A", "-B", "@C", "'=D", "'tis", 'say "E", twice']
    write_table(tmp_path / "table.csv", ["name"], ([name] for name in names))

    written = (tmp_path / "table.csv").read_text().splitlines()
    assert written[1:6] == ["'=1+1", "'+A", "'-B", "'@C", "''=D"]
    assert [name for name, _ in read()] == names


@pytest.mark.parametrize(
    ("heading", "is_in_seconds"),
    [("Run time (s)", True), ("RunTimeS", True), ("Run times", False), ("RUN_TIMES", False)],
)
def test_a_plural_does_not_pass_for_the_unit_of_seconds(tmp_path, heading, is_in_seconds):
    path = tmp_path / "empty_runs.csv"
    path.write_text(f"from,to,{heading}\nA,B,20\n")
    mistakes = Mistakes()

    table = read_table(path, EMPTY_RUNS.columns, mistakes)

    assert table.sound is is_in_seconds
    assert is_in_seconds or '"run_time_s" or "run_time_min"' in str(mistakes.error())
