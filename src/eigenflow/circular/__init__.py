"""Phases: an angle for each significant loop, and what the angles tell of a rhythm."""
