"""The corridor folder, behind `formats.corridor` and `formats.area`."""
