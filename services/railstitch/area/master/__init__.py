"""An area's part in the master over crossings."""
