"""Code pages, orders in dates, titles and spellings: read where sure, and else named."""

import pytest

from railstitch.formats.dates import DateOrder
from railstitch.formats.habits import Habits
from railstitch.formats.inputs import read_input
from railstitch.formats.times import parse_time
from railstitch.model.errors import InputError
from tests.formats.saving import column
from tests.railways import TIME_ZONE, clock

STATIONS = {
    "cp1252": ["München", "Ås", "Genève", "São Paulo", "O\u2019Hare", "Bodø", "Logroño", "Nº 5 ½"],
    "cp1250": ["Wrocław", "Břeclav", "Győr", "Košice", "Łódź", "Timişoara"],
    "cp1251": ["Москва", "Київ", "Уфа"],
    "cp1253": ["Αθήνα"],
    "cp1254": ["İzmir", "Eskişehir", "Muğla"],
    "cp1255": ["חיפה"],
    "cp1256": ["القاهرة"],
    "cp1257": ["Rīga", "Šiauliai", "Klaipėda"],
    "cp874": ["กรุงเทพ"],
    "cp932": ["東京", "JR東京", "さいたま"],
    "cp936": ["北京", "A东"],
    "cp949": ["서울"],
    "cp950": ["臺北"],
}


@pytest.fixture
def saved(tmp_path):
    def saved(text, encoding="utf-8"):
        (tmp_path / "table.csv").write_bytes(text.encode(encoding))
        return tmp_path / "table.csv"

    return saved


@pytest.mark.parametrize(
    ("name", "page"),
    [
        ("München", "cp1252"),
        ("O\u2019Hare", "cp1252"),
        ("Orléans", "cp1252"),
        ("Wrocław", "cp1250"),
    ],
)
def test_a_code_page_is_taken_where_no_other_makes_other_words(saved, name, page):
    assert column(saved(f"name\r\n{name}\r\n", page)) == [name]


@pytest.mark.parametrize("page", STATIONS)
def test_no_code_page_is_misread_and_each_can_be_declared(saved, page):
    for name in STATIONS[page]:
        path = saved(f"name\r\n{name}\r\n", page)
        try:
            result = column(path)
        except InputError as error:
            result = str(error)

        assert result == [name] or "row 2: this is not UTF-8" in result
        assert column(path, habits=Habits(encoding=page)) == [name]


def test_utf_8_with_a_row_in_a_code_page_is_refused(tmp_path):
    (tmp_path / "t.csv").write_bytes("name\nMünchen\n".encode() + "Köln\n".encode("cp1252"))

    with pytest.raises(InputError, match="row 3: this is not UTF-8"):
        column(tmp_path / "t.csv")


def test_an_ambiguous_code_page_is_named_with_a_remedy_that_works(folder):
    for name, old in (("nodes.csv", "Birch"), ("area.toml", "Alder Subdivision")):
        path = folder.path / "west" / name
        text = path.read_text().replace(old, "Bodø")
        path.write_bytes(text.encode("cp1252" if name == "nodes.csv" else "utf-8"))
    mistake = folder.mistake()
    assert mistake.startswith("west/nodes.csv, row 3: this is not UTF-8, and its code page is amb")
    assert '"Bodø" in windows-1252, or "Bodř" in windows-1250' in mistake
    assert 'name it in area.toml, as in encoding = "windows-1252"' in mistake

    path.write_bytes(f'{text}encoding = "windows-1252"\n'.encode("cp1252"))

    west = folder.read().areas["west"]
    assert (west.name, west.nodes["birch_w"].name) == ("Bodø", "Bodø")


@pytest.mark.parametrize(
    "text",
    [
        "Mon, 02 Mar 2026 20:30:00 GMT",
        "Monday, March 2nd, 2026 at 2:30 p.m.",
        "2-Mar-2026 14h30",
        "2.3.2026 14.30",
        "20260302T143000",
        "2026-03-02 1430",
        "2026-03-02 14:29:59.997",
        "2026-03-02 21:30 UTC+1",
    ],
)
def test_further_spellings_give_one_time(text):
    assert parse_time(text, TIME_ZONE) == clock("14:30")


@pytest.mark.parametrize(
    ("first", "second", "order"),
    [
        ("02/03/2026", "25/03/2026", None),
        ("03/02/2026", "03/25/2026", None),
        ("3/2/26", "3/25/26", None),
        ("02/03/26", "04/03/26", DateOrder.DAY_FIRST),
        ("03.02.2026", "03/04/2026", DateOrder.MONTH_FIRST),
    ],
)
def test_the_order_in_a_date_is_settled_by_the_table_or_declared(saved, first, second, order):
    path = saved(f"name,entry\nA,{first} 2 PM\nB,{second} 10:00\n")

    assert column(path, "entry", Habits(date_order=order))[0] == clock("14:00")


def test_a_table_with_both_orders_settles_nothing(saved):
    path = saved("name,entry\nA,03/04/2026 9:00\nB,25/03/2026 9:00\nC,03/25/2026 9:00\n")

    with pytest.raises(InputError, match=r"row 2: .* could be 3 April 2026 or 4 March 2026"):
        column(path)
    with pytest.raises(InputError, match=r"row 4: .* is not a real date with the day first"):
        column(path, habits=Habits(date_order=DateOrder.DAY_FIRST))


def test_an_ambiguous_date_is_named_with_a_remedy_that_works(folder):
    corridor = folder.read()
    folder.edit("west/trains.csv", "2026-03-02 23:50", "03/02/2026 23:50")
    assert folder.mistake().endswith('date_order = "day_first" or "month_first" in area.toml.')

    folder.edit("west/area.toml", "2026-03-02T23:00:00", '"3/2/26 11 PM"')
    folder.add("west/area.toml", 'date_order = "month first"')

    assert folder.read() == corridor


@pytest.mark.parametrize(
    "text",
    [
        "Trains, as of Monday, 2 March\n\nname;length_m\n007;1,5\n",
        "Trains;;\nExported;;\n;;\nname;length_m;\n007;1,5;\n",
        '"Name" , "LengthM" \r\r\n"007" , "1.5" \r\r\n\x1a',
        'name\tlength_m\n="007"\t\u200b1.5\u00a0\n',
    ],
)
def test_titles_and_other_programs_habits_change_nothing(saved, text):
    assert (column(saved(text)), column(saved(text), "length")) == (["007"], [1500])


def test_unmarked_utf_16_may_begin_with_a_title_in_any_script(saved):
    assert column(saved("Поезда\nname,length_m\nA,1\n", "utf-16-le")) == ["A"]


def test_a_row_sorted_above_the_header_is_no_title(saved):
    with pytest.raises(InputError, match=r"row 1: this looks like a row .* headings are in row 2"):
        column(saved("A,1\nname,length_m\nZ,2\n"))


def test_yes_and_no_have_many_spellings_and_no_is_still_a_name(saved):
    rows = "NO,Y", "b,TRUE", "c,WAHR", "d,1.0", "e,NO", "f,off", "g,Nein", "h,0"
    path = saved("\n".join(("name,open", *rows)))

    assert (column(path)[0], column(path, "open")) == ("NO", [True] * 4 + [False] * 4)


def test_keys_and_file_names_are_read_in_any_case(folder):
    corridor = folder.read()
    folder.edit("west/area.toml", "separation_minutes", "  SeparationMinutes")
    (folder.path / "west" / "closures.csv").rename(folder.path / "west" / "Closures.CSV")

    assert folder.read() == corridor


def test_a_name_that_looks_like_a_number_keeps_its_digits(folder):
    folder.edit("west/area.toml", '"Alder Subdivision"', "1.10")

    assert folder.read().areas["west"].name == "1.10"


@pytest.mark.parametrize(
    ("name", "slip"),
    [
        ("work.csv", "wrok.csv"),
        ("work.csv", "work (1).csv"),
        ("work.csv", "work - Sheet1.csv"),
        ("work.csv", "work.xls"),
        ("area.toml", "area.toml.txt"),
    ],
)
def test_a_misnamed_file_is_reported(folder, name, slip):
    (folder.path / "yard" / name).rename(folder.path / "yard" / slip)

    assert folder.mistake().startswith(f"yard/{slip}: this file would not be read")


@pytest.mark.parametrize(
    ("file", "old", "new"),
    [
        ("west/tracks.csv", "birch_e,main,2,60", "birch_e,main,2,5,60"),
        ("classes.csv", "C,Coal,2,150,", "C,Coal,2,1,500,"),
    ],
)
def test_an_unquoted_comma_in_a_number_does_not_shift_the_row(folder, file, old, new):
    folder.edit(file, old, new)

    assert "may be one number" in " ".join(folder.mistakes())


def test_a_stray_quote_does_not_hide_a_later_table_in_format_1(folder):
    window = "2026-03-03T04:00,2026-03-03T05:00"
    header = "track,speed_mph,start,end,reason"
    folder.write("west/slow_orders.csv", f'{header}\nalder_main,10,{window},"Bad" rail\n')

    with pytest.raises(InputError, match=r"slow_orders\.csv"):
        folder.read()


def test_a_day_that_april_lacks_does_not_move_a_closure_to_2030(folder):
    folder.write("west/closures.csv", "track,start,end\nbirch_main,30/04/26 22:00,31/04/26 02:00\n")

    assert "a day that its month does not have" in folder.mistakes()[-1]


def test_a_comma_too_many_on_every_row_changes_nothing(folder):
    corridor, table = folder.read(), folder.path / "west" / "tracks.csv"
    header, *rows = table.read_text().splitlines()
    table.write_text("\n".join([header, *(f"{row}," for row in rows)]))

    assert folder.read() == corridor


def test_a_path_that_cannot_be_looked_at_is_refused_in_words(tmp_path):
    with pytest.raises(InputError, match="cannot be read"):
        read_input(tmp_path / ("x" * 300))
