from multiprocessing import freeze_support

from vendace_gui.cli import main

if __name__ == "__main__":
    freeze_support()
    raise SystemExit(main())
