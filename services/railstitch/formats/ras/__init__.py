"""The folders of the INFORMS Railway Applications Section's 2012 movement-planner problem."""
