"""An invented passenger station of Oslo Central's size, with its timetable."""
