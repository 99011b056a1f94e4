"""The chief dispatcher's briefing in the terminal: after a run, and from its folder later."""
