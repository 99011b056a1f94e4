"""The railstitch command."""
