"""The compiled ruin-and-recreate loop."""
