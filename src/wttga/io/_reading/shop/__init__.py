"""What constrains the jobs: setups, families and predecessors."""
