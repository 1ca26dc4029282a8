"""Servers on loopback, and their clients."""

import ssl
import threading
import time
from contextlib import contextmanager

import httpx

from netopt.service.app import Server, address_of, listen

PATIENCE_S = 90

# Making one for each client would cost more than its requests do.
_UNUSED_TLS = ssl.SSLContext(ssl.PROTOCOL_TLS_CLIENT)


def client_of(address):
    return httpx.Client(base_url=address, timeout=PATIENCE_S, trust_env=False, verify=_UNUSED_TLS)


def wait_for(condition):
    deadline = time.monotonic() + PATIENCE_S
    while not (found := condition()):
        assert time.monotonic() < deadline, "it never happened"
        time.sleep(0.02)
    return found


@contextmanager
def serving(commands, limits, token=None):
    """A client of a server that runs in a thread; its workers are this process's children."""
    with listen("127.0.0.1", 0) as listener:
        server = Server(commands, limits, token)
        thread = threading.Thread(target=server.run, args=([listener],))
        thread.start()
        try:
            with client_of(address_of(listener)) as client:
                client.server = server
                yield client
        finally:
            server.should_exit = True
            thread.join()
