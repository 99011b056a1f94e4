"""`railstitch convert`: a railway input in another format."""
