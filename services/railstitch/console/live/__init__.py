"""The live console: the plan as it is published, and what-ifs over it."""
