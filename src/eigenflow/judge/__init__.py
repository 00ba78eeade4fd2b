"""The one place where an answer becomes confirmed, and the tests that it asks of the rows."""
