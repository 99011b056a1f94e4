"""The master over crossings: a lower bound, and on small corridors a proof."""
