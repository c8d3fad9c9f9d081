"""How work is run: threads, executors, progress, vector paths and buffers."""
