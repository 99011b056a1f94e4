"""What a user would have without Railstitch. Nothing here uses its engine."""
