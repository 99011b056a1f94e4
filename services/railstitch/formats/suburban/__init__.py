"""The timetable folder of a suburban railway, read and written."""
