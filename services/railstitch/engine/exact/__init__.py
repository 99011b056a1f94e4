"""The exact solver: lower bounds, proven optima and proven deadlocks, on CP-SAT."""
