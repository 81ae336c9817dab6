"""Tables as lists of rows. Cells are plain text or numbers."""

Row = dict[str, object]
