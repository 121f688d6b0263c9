"""aiosmtpd on four ports. Attachments are decoded by Python's own mail parser into ./files."""
import asyncio
import email
import os
import ssl
import sys

from aiosmtpd.smtp import SMTP, AuthResult

user, password, *ports = sys.argv[1:]


class Handler:
    async def handle_RCPT(self, server, session, envelope, address, options):
        if address.startswith("rcpt"):
            return address[4:7] + " mailbox says no"
        envelope.rcpt_tos.append(address)
        return "250 OK"

    async def handle_DATA(self, server, session, envelope):
        if envelope.rcpt_tos[0].startswith("data"):
            return envelope.rcpt_tos[0][4:7] + " content says no"
        for part in email.message_from_bytes(envelope.content).walk():
            if part.get_filename():
                with open("incoming", "wb") as file:
                    file.write(part.get_payload(decode=True))
                os.replace("incoming", os.path.join("files", part.get_filename()))
        return "250 OK"


def authenticate(server, session, envelope, mechanism, given):
    if (given.login.decode(), given.password.decode()) == (user, password):
        return AuthResult(success=True)
    # Echoing the password tests that the client does not repeat it.
    return AuthResult(success=False, handled=False, message="535 wrong: " + given.password.decode())


def tls(verify=ssl.CERT_NONE):
    context = ssl.create_default_context(ssl.Purpose.CLIENT_AUTH, cafile="ca.pem")
    context.load_cert_chain("server.pem")
    context.verify_mode = verify
    return context


async def listen(port, first=None, **options):
    await asyncio.get_running_loop().create_server(
        lambda: SMTP(Handler(), hostname="test", **options), "127.0.0.1", int(port), ssl=first)


async def main():
    strict = dict(tls_context=tls(), require_starttls=True, authenticator=authenticate, auth_required=True)
    await listen(ports[0], **strict)
    await listen(ports[1], first=tls(ssl.CERT_REQUIRED))
    await listen(ports[2], auth_exclude_mechanism=["PLAIN"], **strict)
    await listen(ports[3])
    await asyncio.Event().wait()


asyncio.run(main())
