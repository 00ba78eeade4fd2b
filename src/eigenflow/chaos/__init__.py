"""What a map of an interval could look like, and the intervals that would then cover others."""
