"""The stages in their order: pairs, proposals, the exact method, the judge, phases."""
