"""Checks of a suburban timetable, its rake links and its platforms."""
