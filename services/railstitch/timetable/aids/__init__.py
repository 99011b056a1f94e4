"""The planner's manual aids: moving a service, and ordering services."""
