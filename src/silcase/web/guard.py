"""Keeps other web sites away from the workbench."""

import secrets

from starlette.datastructures import Headers, MutableHeaders
from starlette.responses import PlainTextResponse
from starlette.types import ASGIApp, Message, Receive, Scope, Send

TOKEN_HEADER = "x-silcase-token"

_HEADERS = {
    # Figures are styled by attributes, which can neither run code nor, under this policy, load anything.
    "content-security-policy": "default-src 'none'; script-src 'self'; style-src 'self'; "
    "style-src-attr 'unsafe-inline'; img-src data:; connect-src 'self'; base-uri 'none'; form-action 'none'; "
    "frame-ancestors 'none'",
    "cross-origin-resource-policy": "same-origin",
    "x-content-type-options": "nosniff",
    "referrer-policy": "same-origin",
    "cache-control": "no-store",
}


class Guard:
    def __init__(self, app: ASGIApp, port: int, token: str) -> None:
        self._app, self._token = app, token
        self._hosts = {f"{name}{f':{port}' * (port != 80)}" for name in ("127.0.0.1", "localhost")}

    def _refusal(self, method: str, headers: Headers) -> str:
        # A site that points its own name at this machine still sends that name.
        if (host := headers.get("host", "").lower()) not in self._hosts:
            return "The workbench answers only as 127.0.0.1 or localhost."
        if headers.get("origin", f"http://{host}") != f"http://{host}":
            return "The workbench takes no requests from other sites."
        given = headers.get(TOKEN_HEADER, "").encode()
        if method not in ("GET", "HEAD") and not secrets.compare_digest(given, self._token.encode()):
            return "This page is from an earlier run of the workbench: reload it."
        return ""

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        async def send_guarded(message: Message) -> None:
            if message["type"] == "http.response.start":
                MutableHeaders(scope=message).update(_HEADERS)
            await send(message)

        if scope["type"] == "http":
            refusal = self._refusal(scope["method"], Headers(scope=scope))
            await (PlainTextResponse(refusal, 403) if refusal else self._app)(scope, receive, send_guarded)
