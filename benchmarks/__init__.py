"""Speed and memory, measured on made-up networks. Run each module with `python -m benchmarks.<name>`."""
