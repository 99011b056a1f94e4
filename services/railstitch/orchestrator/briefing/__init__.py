"""What the chief dispatcher reads after a run."""
