"""Checks on the finished reading: why it may answer another question than the user's."""
