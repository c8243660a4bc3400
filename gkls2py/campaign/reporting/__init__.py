"""Stored results as tables, figures, a page and exports."""
