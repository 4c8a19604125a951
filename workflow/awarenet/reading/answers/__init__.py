"""Decode cells into labelled answers, and validate them with a pandera schema."""
