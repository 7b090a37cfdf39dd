"""Runs a module as `python -m` does, in a process that starts with the large libraries already imported.

Importing them takes most of a short command's time. The package itself is imported anew by each process, so this file
must not import it.
"""

import gc
import multiprocessing
import os
import runpy
import subprocess
import sys
import tempfile
from pathlib import Path

_CONTEXT = multiprocessing.get_context("forkserver")
_CONTEXT.set_forkserver_preload(
    [
        "cffi",
        "matplotlib.backends.backend_agg",
        "matplotlib.backends.backend_svg",
        "matplotlib.figure",
        "pandas",
        "rich.progress",
        "scipy.integrate",
        "scipy.interpolate",
        "scipy.ndimage",
        "scipy.optimize",
        "typer",
    ]
)


def run_module(name, arguments, cwd=None, env=None):
    with tempfile.TemporaryDirectory() as scratch:
        streams = Path(scratch, "stdout"), Path(scratch, "stderr")
        setting = cwd or Path.cwd(), dict(env or os.environ), streams
        process = _CONTEXT.Process(target=_main, args=(name, arguments, *setting))
        process.start()
        try:
            process.join()
        finally:
            process.kill()
        return subprocess.CompletedProcess(arguments, process.exitcode, *(path.read_text() for path in streams))


def _main(name, arguments, cwd, environment, streams):
    # Collecting what was imported would copy every page of it.
    gc.freeze()
    for stream, path in zip((sys.stdout, sys.stderr), streams, strict=True):
        with path.open("w") as file:
            os.dup2(file.fileno(), stream.fileno())
    os.chdir(cwd)
    os.environ.clear()
    os.environ.update(environment)
    sys.argv[1:] = arguments
    runpy.run_module(name, run_name="__main__", alter_sys=True)
