"""The one expression tree behind everything that quadext reads and prints."""
