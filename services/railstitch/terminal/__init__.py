"""The stitching service of a terminal."""
