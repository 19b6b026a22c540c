"""The local search for any problem that is not plain, on one or more machines."""
