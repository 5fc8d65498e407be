"""The ways to make a plan: ours in `auto`, the thesis's in `published`, and beside them what both use."""
