"""pyftpdlib on ./files: plain, explicit TLS and implicit TLS."""
import logging
import os
import re
import sys

from pyftpdlib.authorizers import DummyAuthorizer
from pyftpdlib.handlers import FTPHandler, TLS_FTPHandler
from pyftpdlib.servers import FTPServer

user, password, *ports = sys.argv[1:]
logging.basicConfig(level=logging.WARNING)
FTPHandler.authorizer = DummyAuthorizer()
FTPHandler.authorizer.add_user(user, password, "files", perm="elrdfw")
FTPHandler.auth_failed_timeout = 0


class Faults:
    def ftp_STOR(self, path, mode="w"):
        code = re.search(r"CODE(\d{3})", path)
        if code:
            return self.respond(code[1] + " storage says no")
        if "/no-dots/." in path:
            return self.respond("553 no hidden names")
        return super().ftp_STOR(path, mode)

    def ftp_RNFR(self, path):
        if "/no-rename/" in path:
            return self.respond("550 no renaming")
        return super().ftp_RNFR(path)

    def on_file_received(self, path):
        if "SHORT" in path:
            os.truncate(path, 100)
        if "/taking/" in path:
            os.rename(path, path.replace("/taking/", "/taken/"))


class Plain(Faults, FTPHandler):
    pass


class Explicit(Faults, TLS_FTPHandler):
    certfile = "server.pem"
    tls_control_required = tls_data_required = True


class Implicit(Explicit):
    def handle(self):
        self.secure_connection(self.ssl_context)

    def handle_ssl_established(self):
        TLS_FTPHandler.handle(self)


servers = [FTPServer(("127.0.0.1", int(port)), handler) for port, handler in zip(ports, [Plain, Explicit, Implicit])]
servers[0].serve_forever()
