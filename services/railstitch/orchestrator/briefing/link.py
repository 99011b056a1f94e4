"""The orchestrator's end of account.proto."""
