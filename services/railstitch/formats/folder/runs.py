"""Telling two runs of one train number apart."""

from railstitch.formats.rows import Table

RUN_MARK = "/"


def name_runs(table: Table) -> None:
    """Train Q22 with run 2 is known everywhere as Q22/2."""
    for row in table:
        if row["run"] is not None and row["train"] is not None:
            row.values["train"] += RUN_MARK + row["run"]
        elif row["run"] is not None and row.sound:
            row.refuse("there is a run but no train. Give the train too.")
