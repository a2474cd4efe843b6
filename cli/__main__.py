"""`python -m extremum.cli`, for a machine whose PATH lacks the `extremum` command."""

from extremum.cli.main import main

if __name__ == "__main__":
    main()
