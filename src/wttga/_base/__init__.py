"""Memory, random numbers and ordering: what all compiled code builds on."""
