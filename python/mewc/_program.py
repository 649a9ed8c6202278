"""The commands `mewc-par` and `mewc-check` of an installed package."""

import os
import signal
import sys
from pathlib import Path


def main(name: str = "mewc-par") -> None:
    # Python ignores this, and the program would inherit that.
    signal.signal(signal.SIGPIPE, signal.SIG_DFL)
    os.execv(Path(__file__).with_name(name), [name, *sys.argv[1:]])


def check() -> None:
    main("mewc-check")
