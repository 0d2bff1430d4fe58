"""Laying a reference on an assembly."""
