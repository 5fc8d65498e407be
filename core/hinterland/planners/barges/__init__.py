"""A repeating barge service on one waterway. After chapter 3 of Braekers (2012)."""
