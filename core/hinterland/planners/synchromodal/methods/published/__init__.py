"""The methods of the CO2REOPT report."""
