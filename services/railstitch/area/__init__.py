"""What territory and terminal share: their engine problem and their answers at a boundary."""
