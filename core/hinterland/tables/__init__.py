"""Tables: declared once, held as column arrays, parsed and validated in one place."""
