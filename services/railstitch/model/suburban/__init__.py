"""A suburban railway as its timetable planners see it.

Times are seconds from the start of the service day, and may pass 24 hours.
"""
