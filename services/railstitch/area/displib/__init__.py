"""DISPLIB problems, whole or cut into areas, as engine problems."""
