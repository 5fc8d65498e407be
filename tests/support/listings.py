"""Report listings in the form in which a test writes them down."""


def lines_of(listing):
    """A tuple of plain values for each line."""
    return list(zip(*(series.to_list() for series in listing.series), strict=True))
