"""What every reader of a table shares: rows, headers, numbers, times, dates and faults."""
