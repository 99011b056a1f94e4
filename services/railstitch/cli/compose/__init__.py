"""`railstitch compose`: the Docker Compose file of a corridor."""
