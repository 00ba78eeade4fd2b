"""A sample as a map between filtrations, by the Delaunay–Čech or the Rips method."""
