"""The model to protobuf messages and back."""
