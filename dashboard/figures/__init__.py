"""Figures as plain descriptions, which the page and the exports both draw."""
