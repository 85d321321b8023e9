"""The algorithms as the paper and the textbooks state them, over any field, with the counter."""
