"""Making a suburban timetable: times from patterns, rake links and platform charts."""
