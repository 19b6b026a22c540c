"""What the search does on several machines."""
