"""The report of a suburban timetable."""
