"""An area of a live corridor: its events, and its part in replanning."""
