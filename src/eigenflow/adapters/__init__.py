"""The objects of other libraries as tables. None of those libraries is imported here."""
