"""On a test server's path: stops, and writes down, any attempt to reach beyond this machine."""

import sys

LOCAL = (None, "", "localhost", "127.0.0.1", "::1")


def _guard(event, arguments):
    host = None
    if event in ("socket.connect", "socket.sendto") and isinstance(arguments[1], tuple):
        host = arguments[1][0]
    elif event in ("socket.getaddrinfo", "socket.gethostbyname"):
        host = arguments[0]
    if host not in LOCAL:
        print(f"LEFT THE HOST: {event} {host}", file=sys.stderr, flush=True)
        raise PermissionError(host)


sys.addaudithook(_guard)
