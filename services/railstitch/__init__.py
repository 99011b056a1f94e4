"""Railstitch: a railway dispatching planner."""
