"""`python -m netopt`, for when the scripts folder is not on the PATH."""

from netopt.cli.app import main

if __name__ == "__main__":
    main()
