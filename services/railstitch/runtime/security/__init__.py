"""Who is calling and what they may do: certificates, roles, and the users of NATS."""
