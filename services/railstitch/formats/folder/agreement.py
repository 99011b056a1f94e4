"""Whether the areas' folders agree with the corridor's files, and across each boundary."""

from collections.abc import Mapping

from railstitch.formats.folder.chart import ChartFiles
from railstitch.formats.folder.desk import AreaFiles
from railstitch.formats.mistakes import listed, quoted
from railstitch.formats.rows import Names, Row


def check_area_fits(area: str, files: AreaFiles, root: ChartFiles) -> None:
    if files.settings["id"] not in (None, area):
        files.settings.refuse(
            f"the id is {quoted(files.settings['id'])}, but corridor.toml and the folder's name "
            f"say {quoted(area)}. Make them the same."
        )
    _check_classes(files, root)
    boundaries = root.boundaries.names("boundary")
    for row in files.nodes:
        boundaries.require(row, "the node is on boundary", row["boundary"])
        boundary = root.chart.boundaries.get(row["boundary"])
        if boundary is not None and area not in boundary.areas:
            row.refuse(
                f"the node is on boundary {quoted(boundary.id)}, which {boundaries.source} "
                f"puts between {listed(boundary.areas)}. Correct one of the two."
            )


def check_boundaries(root: ChartFiles, areas: Mapping[str, AreaFiles]) -> None:
    """Both sides of a boundary have a node for each of its tracks."""
    for row in root.boundaries:
        sides = (row["area"], row["other_area"])
        if not row.sound or not all(side in areas and areas[side].nodes.legible for side in sides):
            continue
        gates = {side: _gates(areas[side], row["boundary"]) for side in sides}
        for here, there in (sides, sides[::-1]):
            if not gates[there]:
                row.refuse(
                    f"{quoted(there)} has no node on boundary {quoted(row['boundary'])}. Name "
                    f"the boundary in that area's {areas[there].nodes.file.name}."
                )
            elif lone := [track for track in gates[here] if track not in gates[there]]:
                for track in lone:
                    gates[here][track].refuse(
                        f"boundary {quoted(row['boundary'])} has track {quoted(track)} here, but "
                        f"in {quoted(there)} it has {listed(gates[there])}. Give both sides the "
                        "same boundary_track names."
                    )


def _gates(files: AreaFiles, boundary: str) -> dict[str, Row]:
    return {row["boundary_track"]: row for row in files.nodes if row["boundary"] == boundary}


def _check_classes(files: AreaFiles, root: ChartFiles) -> None:
    classes = Names(f"the corridor's {root.classes.file.name}", root.classes.names("class").known)
    for row in files.trains:
        classes.require(row, "the train is of class", row["class"])
    for row in files.permissions:
        if row["class"] not in files.area.classes:
            classes.require(row, "the rule is for class", row["class"])
    key = "heavy_keeps_main_against"
    for name in files.settings.get(key, ()):
        if name not in files.area.classes:
            classes.require(files.settings.at(key), f"{key} names class", name)
