"""What the search does in a shop."""
