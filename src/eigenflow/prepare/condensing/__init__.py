"""From noisy rows in any number of columns to a few hundred landmarks and their images."""
