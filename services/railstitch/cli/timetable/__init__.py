"""`railstitch timetable`: timetables, rake links and platform charts."""
