"""A small synthetic railway, with a headway of 3 minutes and a turnaround of 4.

    A (2 platforms) === 5 min === B === 5 min === C (2 platforms)

D1 must leave A at 08:00, so D2, which is wanted at 08:01, gets 08:03. U1 and U2 come back.
"""

FILES = {
    "timetable.toml": """format = 1
name = "Shuttle"
time_zone = "Europe/Oslo"
day = 2026-02-04
""",
    "stations.csv": """station,name,platform_count,turnaround_min,latitude,longitude
A,Alder,2,4,60.00,10
B,Birch,,,60.04,10
C,Cedar,2,4,60.08,10
""",
    "lines.csv": """line,from,to,run_time_min,headway_min
AB,A,B,5,3
BC,B,C,5,3
CB,C,B,5,3
BA,B,A,5,3
""",
    "patterns.csv": """pattern,station,least_dwell_s,platforms
down,A,,1|2
down,B,30,
down,C,,1
up,C,,1
up,B,30,
up,A,,1|2
""",
    "services.csv": """service,pattern,wanted,window_min
D1,down,08:00,0
D2,down,08:01,10
U1,up,08:20,10
U2,up,08:30,10
""",
}


def shuttle(folder, **changes):
    """A change to a file, named without its ending, is (old text, new text)."""
    folder.mkdir(parents=True)
    for name, text in FILES.items():
        old, new = changes.get(name.partition(".")[0], ("", ""))
        assert old in text
        (folder / name).write_text(text.replace(old, new), encoding="utf-8")
    return folder
