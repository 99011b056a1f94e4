"""In-station dispatching instances of Schutt and others (CP 2025), solved by the engine."""
