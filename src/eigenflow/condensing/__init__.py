"""The search for a condensed sample whose action the exact method and the rows confirm."""
