"""The commands of a live corridor: up, desk, chief and replay."""
