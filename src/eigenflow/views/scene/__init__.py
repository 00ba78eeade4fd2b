"""Where points, chains and bars go in a picture, whichever library draws it."""
