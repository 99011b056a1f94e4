"""The folder that a command writes."""

from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path

from railstitch.checks.suburban.rakes import rules_for
from railstitch.cli.status import writing_to
from railstitch.cli.timetable.overwriting import DIGESTS, FEED, FILES, REPORT, SUMMARY, digests
from railstitch.cli.timetable.result import Result
from railstitch.cli.timetable.sheets import sheets_of
from railstitch.console.timetable.report import Contents, write_report
from railstitch.formats.documents import write_json
from railstitch.formats.files import replacing
from railstitch.formats.gtfs.writing import why_no_feed, write_feed
from railstitch.formats.sheets import write_table
from railstitch.formats.suburban.folder import write_timetable
from railstitch.model.suburban.services import Timetable
from railstitch.timetable.platforms.chart import platform_chart
from railstitch.timetable.rakes.duties import given_rakes


def write(
    out: Path, timetable: Timetable, result: Result, summary: Mapping[str, object]
) -> tuple[Result, dict[str, object]]:
    """All of it or nothing. Gives the result and the summary with what is said of the feed."""
    with writing_to(out), replacing(out, FILES) as draft:
        write_timetable(timetable, draft)
        of_feed = _write_feed(timetable, result.has_faults, draft / FEED)
        result = replace(result, notices=[*result.notices, *of_feed])
        _write_views(timetable, result, draft)
        whole = {**summary, "notices": list(result.notices), DIGESTS: digests(draft)}
        write_json(whole, draft / SUMMARY)
    return result, whole


def _write_feed(timetable: Timetable, has_faults: bool, path: Path) -> list[str]:
    if reason := "the timetable fails the check." if has_faults else why_no_feed(timetable):
        return [f"There is no {path.name}: {reason}"]
    return write_feed(timetable, path)


def _write_views(timetable: Timetable, result: Result, folder: Path) -> None:
    rakes = result.rakes or given_rakes(timetable, result.rules or rules_for(timetable))
    chart = platform_chart(timetable)
    for name, sheet in sheets_of(timetable, rakes, chart, result.troubles).items():
        write_table(folder / name, sheet.headings, sheet.rows)
    contents = Contents(
        timetable=timetable,
        rakes=rakes,
        fleet=result.fleet,
        chart=chart,
        headline=result.headline,
        has_faults=result.has_faults,
        clashes=[(each.text, each.services) for each in result.troubles],
        notices=result.notices,
    )
    write_report(contents, folder / REPORT)
