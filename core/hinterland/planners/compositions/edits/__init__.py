"""Changes by hand. Each function returns the tables that change, and leaves its arguments as they are."""
