"""Train services and order routes that keep their promises under delays. After CO2REOPT deliverable D4.1 (2017)."""
