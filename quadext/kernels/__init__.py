"""The tuned paths: free functions on raw arrays and FLINT values."""
