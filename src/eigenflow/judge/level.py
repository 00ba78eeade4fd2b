"""The one level that every test is held to."""

# A test passes if its null gives such a result less often than this.
LEVEL = 1e-3
