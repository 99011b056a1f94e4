"""The movement-planner service of a territory."""
