"""Graphs from Arrow data, such as Parquet files and data frames, and back."""
