"""The methods of Braekers (2012). Numbers of sections, equations and tables are those of that thesis."""
