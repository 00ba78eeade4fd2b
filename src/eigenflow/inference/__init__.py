"""What follows from a map between filtrations, and how far it can be trusted."""
