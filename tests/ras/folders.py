"""Small RAS folders, made up for the tests. At 60 mph a mile takes a minute."""

from railstitch.formats.ras.rules import START

NODES = "name,node_id,location_x,location_y,TSdiagram_x,TSdiagram_y"
ARCS = (
    "name,arc_id,A_node_id,B_node_id,length,bidirectional_flag,track_type,"
    "default_AB_speed_per_hour,default_BA_speed_per_hour"
)
TRAINS = (
    "train_header,entry_time,origin_node_id,destination_node_id,direction,speed_multiplier,"
    "train_length,tob,hazmat,sa_status_at_origin,terminal_want_time"
)
SCHEDULE = "train_header,node_id,schedule_arrival_time"
WINDOWS = "A_node_id,B_node_id,start_time_in_min,end_time_in_min"


def arc(start, end, miles, kind="0", two_way=1, speeds="60,60"):
    return f",{start}-{end},{start},{end},{miles},{two_way},{kind},{speeds}"


ONE_SIDING = (
    {"9": 0, "4": 10, "7": 11, "2": 13, "5": 14, "1": 24},
    [
        arc(9, 4, 10),
        arc(4, 5, 4),
        arc(4, 7, 1, "SW"),
        arc(7, 2, 2, "S"),
        arc(2, 5, 1, "SW"),
        arc(5, 1, 10),
    ],
)
"""24 minutes from end to end.

          +- 1 - 7 - siding 2 - 2 - 1 -+
9 - 10 - 4 ------------- 4 ------------ 5 - 10 - 1
"""

DOUBLE_TRACK = (
    {"9": 0, "a": 5, "b1": 6, "c1": 16, "d1": 17, "e1": 27, "z": 28, "1": 33}
    | {"b2": 6, "c2": 17.5, "d2": 18.5, "e2": 27},
    [
        *(arc(9, "a", 5), arc("a", "b1", 1, "C"), arc("a", "b2", 1, "2")),
        *(arc(f"b{n}", f"c{n}", 10, n) for n in "12"),
        *(arc(f"c{n}", f"d{n}", 1, n) for n in "12"),
        *(arc("c1", "d2", 1, "C"), arc("c2", "d1", 1, "C")),
        *(arc(f"d{n}", f"e{n}", 10, n) for n in "12"),
        *(arc("e1", "z", 1, "1"), arc("e2", "z", 1, "C"), arc("z", 1, 5)),
    ],
)
"""33 minutes from end to end. Main 2's mileposts drift, so that c2 seems to lie east of d1.

          +- 1 - b1 - 10 - c1 - 1 - d1 - 10 - e1 - 1 -+
9 - 5 - a                       X                      z - 5 - 1
          +- 1 - b2 - 10 - c2 - 1 - d2 - 10 - e2 - 1 -+
"""


def east(name, at=0, origin=9, **fields):
    return _train(name, at, f"{origin},1,EASTBOUND", **fields)


def west(name, at=0, origin=1, **fields):
    return _train(name, at, f"{origin},9,WESTBOUND", **fields)


def _train(name, at, way, factor=1, miles=1, tob=75, hazmat="NO", want=None):
    return (
        f"{name},{at},{way},{factor},{miles},{tob},{hazmat},0,{at + 30 if want is None else want}"
    )


def write_ras(folder, *trains, layout=ONE_SIDING, schedule=(), windows=()):
    mileposts, arcs = layout
    files = {
        "input_rail_node.csv": [NODES, *(f"{n},{n},{x},0,{x},0" for n, x in mileposts.items())],
        "input_rail_arc.csv": [ARCS, *arcs],
        "input_train_info.csv": [TRAINS, *trains],
        "input_train_schedule_arrival.csv": [SCHEDULE, *schedule],
        "input_MOW.csv": [WINDOWS, *windows],
    }
    folder.mkdir(exist_ok=True)
    for name, lines in files.items():
        (folder / name).write_text("\n".join(lines) + "\n")
    return folder


def minute(time):
    return (time - START) / 60
