"""Is this plan safe, and what does it cost? Shares no code with the engine."""
