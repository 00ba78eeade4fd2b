"""Coordinates and landmarks in which a loop may show. A proposal decides nothing."""
