"""From a file to instances. Start at `read`."""
