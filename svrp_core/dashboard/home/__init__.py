"""Home: samples and saved sessions."""
