"""Starting the server, and keeping it private."""
