"""The jobs behind the papers' tables, as samples that no sheet names and tasks of their own."""
