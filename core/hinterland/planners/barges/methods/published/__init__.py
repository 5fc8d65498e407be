"""The methods of chapter 3 of Braekers (2012)."""
