"""The web service: a page and an API over the commands that `netopt serve` describes to it."""
