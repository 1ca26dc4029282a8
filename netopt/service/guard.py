"""Who may use the server: not other web pages, and beyond loopback only the token's holders."""

import hmac
import re
from http import HTTPStatus
from ipaddress import ip_address

from starlette.datastructures import Headers, MutableHeaders
from starlette.types import ASGIApp, Message, Receive, Scope, Send

from netopt.service.api import refused
from netopt.service.refusals import Refusal

_HOST = re.compile(r"(?:\[([^\]]+)\]|([^:]+))(?::\d+)?")
_EVERY_ANSWER = {
    "Cache-Control": "no-store",
    "Content-Security-Policy": "default-src 'none'; frame-ancestors 'none'",
    "Cross-Origin-Resource-Policy": "same-origin",
    "Referrer-Policy": "same-origin",
    "X-Content-Type-Options": "nosniff",
}


def is_loopback(host: str) -> bool:
    """By its spelling alone: whoever owns another name can point it anywhere."""
    try:
        return host.lower() == "localhost" or ip_address(host).is_loopback
    except ValueError:
        return False


class Guard:
    """ASGI middleware. What GET fetches is the same on every server, and needs no token."""

    def __init__(self, app: ASGIApp, token: str | None) -> None:
        self._app, self._token = app, token

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        async def send_hardened(message: Message) -> None:
            if message["type"] == "http.response.start":
                headers = MutableHeaders(scope=message)
                for name, value in _EVERY_ANSWER.items():
                    headers.setdefault(name, value)
            await send(message)

        refusal = scope["type"] == "http" and self._refusal(scope["method"], Headers(scope=scope))
        await (refused(refusal) if refusal else self._app)(scope, receive, send_hardened)

    def _refusal(self, method: str, headers: Headers) -> Refusal | None:
        host, origin = headers.get("host", "").lower(), headers.get("origin")
        # A page whose own name is pointed at this machine passes for our origin; it has no token.
        if self._token is None and not _names_loopback(host):
            return Refusal(HTTPStatus.FORBIDDEN, "address this server as localhost or 127.0.0.1")
        if origin is not None and origin.lower() not in (f"http://{host}", f"https://{host}"):
            return Refusal(HTTPStatus.FORBIDDEN, "other web pages may not use this server")
        if method in ("GET", "HEAD") or self._is_authorised(headers.get("authorization", "")):
            return None
        message = "the server's token is missing or wrong; send Authorization: Bearer TOKEN"
        return Refusal(HTTPStatus.UNAUTHORIZED, message)

    def _is_authorised(self, authorization: str) -> bool:
        scheme, _, sent = authorization.partition(" ")
        return self._token is None or (
            scheme.lower() == "bearer" and hmac.compare_digest(sent.encode(), self._token.encode())
        )


def _names_loopback(host_header: str) -> bool:
    parts = _HOST.fullmatch(host_header)
    return parts is not None and is_loopback(parts[1] or parts[2])
