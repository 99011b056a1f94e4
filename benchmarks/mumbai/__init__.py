"""Western Railway's suburban day, rebuilt from its published timetable."""
