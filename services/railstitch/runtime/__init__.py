"""NATS, gRPC serving, logs and the embedded cluster."""
