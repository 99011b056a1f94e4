"""One scheduling problem, a compiled search and an exact solver. Knows no railway."""
