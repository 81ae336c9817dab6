"""What the figures say, in sentences. These hold users' text, so escape them."""
