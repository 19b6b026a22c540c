"""The tables of machines, setups, downtime and overtime."""
