"""The views of barge services."""
