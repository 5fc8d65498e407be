"""A day of container trucking, after Braekers (2012). Section numbers in this package are that thesis's."""
