"""The messages and stubs of proto/railstitch/v1. `make stubs` writes all but this file."""
