"""Rhythms that a recording may hold: its local wave near each peak of its spectrum."""
