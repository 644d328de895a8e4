from multiprocessing import freeze_support

from vendace_gui.cli import main
from vendace_gui.cli.console import prepare_streams

if __name__ == "__main__":
    prepare_streams()  # a frozen worker process starts here too, and never returns from the next line
    freeze_support()
    raise SystemExit(main())
