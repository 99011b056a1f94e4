"""The railway in its own words. No input or output, and no solver."""
