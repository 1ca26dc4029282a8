"""One module a command, each with `run` and the `FORMATS` that its `--out` takes."""
