"""Steps from pairs to pairs, before the exact method sees them."""
