"""What is shown of findings: sentences and JSON, scenes, and the report."""
