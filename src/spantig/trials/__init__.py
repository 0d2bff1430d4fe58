"""Simulated runs that test the plan."""
