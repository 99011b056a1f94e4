"""What the live services of desks and of orchestrators share."""
