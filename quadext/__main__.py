"""``python -m quadext`` runs the command."""

from quadext.cli import main

if __name__ == "__main__":
    raise SystemExit(main())
