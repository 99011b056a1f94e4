"""One small invented feed, which each test changes in one way.

    A (platforms 1, 2) --- B --- C            1 km, then 3 km

T1 stops everywhere from 08:00, and its rake comes back as T2. X1 does not stop at B.
"""

from datetime import date
from zipfile import ZIP_DEFLATED, ZipFile

WEDNESDAY = date(2026, 2, 4)

STOP_TIMES = "trip_id,arrival_time,departure_time,stop_id,stop_sequence\n"
FILES = {
    "agency": """agency_id,agency_name,agency_url,agency_timezone
RR,River Rail,https://river.example,Europe/Oslo
""",
    "routes": """route_id,agency_id,route_short_name,route_long_name,route_type,route_color
L,RR,L1,Local,2,00AA00
BUS,RR,9,Bus,3,
""",
    "stops": """stop_id,stop_name,stop_lat,stop_lon,location_type,parent_station,platform_code
A,Alder,60.0,10.0,1,,
A1,Alder 1,60.0,10.0001,0,A,1
A2,Alder 2,60.0,10.0002,0,A,2
B,Birch,60.009,10.0,,,
C,Cedar,60.036,10.0,,,
""",
    "calendar": """service_id,monday,tuesday,wednesday,thursday,friday,saturday,sunday,\
start_date,end_date
WK,1,1,1,1,1,0,0,20260105,20261231
""",
    "trips": """route_id,service_id,trip_id,trip_headsign,trip_short_name,direction_id,block_id
L,WK,T1,Cedar,101,0,K1
L,WK,T2,Alder,102,1,K1
L,WK,X1,Cedar,901,0,
BUS,WK,B1,Town,,,
""",
    "stop_times": STOP_TIMES
    + """T1,7:59:00,8:00:00,A1,1
T1,8:02:00,8:03:00,B,2
T1,8:09:00,8:09:00,C,3
T2,08:20:00,08:20:00,C,1
T2,08:26:00,08:26:00,B,2
T2,08:28:00,08:28:30,A2,3
X1,08:30:00,08:30:00,A1,1
X1,08:36:00,08:36:00,C,2
B1,soon,later,nowhere,1
""",
}


def feed(folder, **changes):
    """A change is a file's whole text, None for no file, or (old text, new text)."""
    folder.mkdir(parents=True, exist_ok=True)
    for name, text in (FILES | changes).items():
        if isinstance(text, tuple):
            assert text[0] in FILES[name]
            text = FILES[name].replace(*text)
        if text is not None:
            (folder / f"{name}.txt").write_text(text, encoding="utf-8")
    return folder


def zipped(folder, path, inside=""):
    with ZipFile(path, "w", ZIP_DEFLATED) as archive:
        for file in folder.iterdir():
            archive.write(file, inside + file.name)
    return path


def at(clock):
    parts = [*map(int, clock.split(":")), 0]
    return parts[0] * 3600 + parts[1] * 60 + parts[2]
