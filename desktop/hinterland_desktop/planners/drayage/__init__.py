"""The views of drayage."""
