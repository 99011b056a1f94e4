"""An area's part in the chief dispatcher's briefing."""
