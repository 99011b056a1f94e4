"""The web pages: Python builds a plain view of a plan, and the scripts in `static` draw it."""
