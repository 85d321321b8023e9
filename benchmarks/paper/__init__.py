"""The experiments of the paper's last section. Run `python -m benchmarks.paper`."""
