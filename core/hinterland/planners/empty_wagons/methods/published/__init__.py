"""The integer programme and the three heuristics of Blom (2014), chapter 4."""
