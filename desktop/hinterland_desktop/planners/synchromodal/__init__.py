"""The views of delay-proof train services."""
