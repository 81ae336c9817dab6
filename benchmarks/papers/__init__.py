"""Each paper's main experiment, rerun with its method and with the default search."""
