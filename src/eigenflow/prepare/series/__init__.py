"""From a recording to a sampled map: gaps, trends, delay vectors, and the instants to pair."""
