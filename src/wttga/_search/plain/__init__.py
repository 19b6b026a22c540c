"""What the search does for a plain problem."""
