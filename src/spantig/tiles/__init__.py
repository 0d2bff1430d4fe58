"""The tile graph, which reads with errors build and are threaded on."""
