"""Lifetime models for reliability engineering."""
