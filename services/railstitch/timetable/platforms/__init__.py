"""Giving each train a platform, or naming the trains that cannot all have one."""
