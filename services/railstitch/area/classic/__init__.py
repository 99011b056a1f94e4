"""An area's part in the classic method."""
