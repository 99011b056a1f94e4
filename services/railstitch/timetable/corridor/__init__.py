"""A timetable as a corridor to dispatch, on a layout that is made up to suit it."""
