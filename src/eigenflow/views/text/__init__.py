"""Findings in sentences, and as JSON values."""
