import threading
from http.server import BaseHTTPRequestHandler, HTTPServer

import pytest

from tests.factories.organizations import person


@pytest.fixture
def signer(db):
    return person("signer")


class _Handler(BaseHTTPRequestHandler):
    def do_POST(self):
        self.server.requests.append(self.rfile.read(int(self.headers.get("Content-Length", 0))))
        reply = self.server.answer(self.server.requests[-1])
        self.send_response(200 if reply else 503)
        self.send_header("Content-Type", "application/timestamp-reply")
        self.end_headers()
        self.wfile.write(reply)

    do_GET = do_POST

    def log_message(self, *arguments):
        pass


@pytest.fixture
def own_server():
    """An HTTP server that keeps what it is asked, and replies by ``answer``."""
    with HTTPServer(("127.0.0.1", 0), _Handler) as server:
        server.requests, server.answer = [], lambda body: b""
        server.url = f"http://127.0.0.1:{server.server_port}/"
        threading.Thread(target=server.serve_forever, args=[0.01], daemon=True).start()
        yield server
        server.shutdown()
