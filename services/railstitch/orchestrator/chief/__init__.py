"""An orchestrator in a live corridor: leading, standing by, and the chiefs' API."""
