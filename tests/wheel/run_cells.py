"""Runs each argument as a cell in one Jupyter kernel, and prints what a notebook would show."""

import sys

from jupyter_client import KernelManager

PATIENCE = 600  # seconds

manager = KernelManager(transport="ipc", ip="kernel")  # sockets in the current folder
manager.start_kernel()
client = manager.client()
try:
    client.start_channels()
    client.wait_for_ready(PATIENCE)
    for cell in sys.argv[1:]:
        reply = client.execute_interactive(cell, timeout=PATIENCE, allow_stdin=False)["content"]
        if reply["status"] != "ok":
            print(f"{reply['ename']}: {reply['evalue']}")
finally:
    client.stop_channels()
    manager.shutdown_kernel(now=True)
