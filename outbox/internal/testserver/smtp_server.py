"""aiosmtpd on five ports. Attachments are decoded by Python's own mail parser into ./files."""
import asyncio
import email
import os
import ssl
import sys
import urllib.request

from aiosmtpd.smtp import SMTP, AuthResult

user, password, *ports = sys.argv[1:]
SMALL = 10000


class Handler:
    async def handle_RCPT(self, server, session, envelope, address, options):
        if address.startswith("rcpt"):
            return address[4:7] + " mailbox says no"
        if server.data_size_limit == SMALL and not any(o.startswith("SIZE=") for o in envelope.mail_options):
            return "550 declare the size"
        envelope.rcpt_tos.append(address)
        return "250 OK"

    async def handle_DATA(self, server, session, envelope):
        if envelope.rcpt_tos[0].startswith("data"):
            return envelope.rcpt_tos[0][4:7] + " content says no"
        if envelope.rcpt_tos[0].startswith("late"):
            return "550 5.7.60 not allowed to send as this sender"
        if envelope.rcpt_tos[0].startswith("slow"):
            await asyncio.sleep(3)
        with open("last.eml", "wb") as file:
            file.write(envelope.content)
        for part in email.message_from_bytes(envelope.content).walk():
            if part.get_filename():
                with open("incoming", "wb") as file:
                    file.write(part.get_payload(decode=True))
                os.replace("incoming", os.path.join("files", part.get_filename()))
        return "250 OK"


class TokenHandler(Handler):
    async def auth_XOAUTH2(self, server, args):
        given, bearer, *_ = (await server.challenge_auth("")).decode().split("\x01")
        token = bearer.removeprefix("auth=Bearer ")
        try:
            urllib.request.urlopen(open("check-url").read() + token)
            return AuthResult(success=given == "user=" + user)
        except OSError:
            await server.challenge_auth('{"status":"401"}')
            return AuthResult(success=False, handled=False, message="535 wrong: " + token[:100])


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
    handler = Handler
    if os.path.exists("check-url"):
        handler, options["auth_exclude_mechanism"] = TokenHandler, ["PLAIN", "LOGIN"]
        SMTP.line_length_limit = 12288  # RFC 4954, for the answer to a challenge
    await asyncio.get_running_loop().create_server(
        lambda: SMTP(handler(), hostname="test", **options), "127.0.0.1", int(port), ssl=first)


async def main():
    strict = dict(tls_context=tls(), require_starttls=True, authenticator=authenticate, auth_required=True)
    await listen(ports[0], **strict)
    await listen(ports[1], first=tls(ssl.CERT_REQUIRED))
    await listen(ports[2], auth_exclude_mechanism=["PLAIN"], **strict)
    await listen(ports[3])
    await listen(ports[4], data_size_limit=SMALL)
    await asyncio.Event().wait()


asyncio.run(main())
