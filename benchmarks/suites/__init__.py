"""One module for each kind of measurement. A suite turns Options into a Report."""
