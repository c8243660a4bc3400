"""This package turns stored results into tables, figures, a page and exports."""
