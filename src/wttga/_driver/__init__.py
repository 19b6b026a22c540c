"""Driving a search and a proof in slices: checked jobs in, a plain outcome out."""
