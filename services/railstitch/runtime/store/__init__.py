"""What a live corridor keeps in JetStream: logs of events and of plans, and the lease."""
