"""`python -m railstitch` is the railstitch command."""

from railstitch.cli import main

main()
