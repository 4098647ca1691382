"""Lets through only the requests of this computer's browser that the page itself makes.

Loopback is not enough: any site that the user visits can send requests to it, or point a name of its own at it.
"""

from starlette.datastructures import Headers, MutableHeaders
from starlette.responses import PlainTextResponse
from starlette.types import ASGIApp, Message, Receive, Scope, Send

from ...model.base.files import MEGABYTE
from .work.files import MAX_UPLOAD_MB

LOOPBACK = "127.0.0.1"
# A form adds a little to the file that it carries.
MAX_BODY = MAX_UPLOAD_MB * MEGABYTE + 10_000
# Vue compiles its templates in the browser, and NiceGUI starts it from an inline script.
POLICY = (
    "default-src 'self'; script-src 'self' 'unsafe-inline' 'unsafe-eval'; style-src 'self' 'unsafe-inline'; "
    "img-src 'self' data: blob:; frame-ancestors 'none'; base-uri 'none'; form-action 'none'"
)


class Guard:
    def __init__(self, app: ASGIApp, port: int) -> None:
        self.app = app
        self.hosts = {name if port == 80 else f"{name}:{port}" for name in (LOOPBACK, "localhost")}

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        async def send_with_policy(message: Message) -> None:
            if message["type"] == "http.response.start":
                headers = MutableHeaders(scope=message)
                headers["Content-Security-Policy"] = POLICY
                headers["X-Content-Type-Options"] = "nosniff"
                # The address holds the case, and may be long.
                headers["Referrer-Policy"] = "strict-origin"
            await send(message)

        refusal = None if scope["type"] == "lifespan" else self._refusal(Headers(scope=scope))
        if refusal is None:
            await self.app(scope, receive, send_with_policy)
        elif scope["type"] == "websocket":
            await send({"type": "websocket.close"})
        else:
            await refusal(scope, receive, send)

    def _refusal(self, headers: Headers) -> PlainTextResponse | None:
        hosts = [host.lower() for host in headers.getlist("host")]
        if len(hosts) != 1 or hosts[0] not in self.hosts:
            return PlainTextResponse(f"This page answers only at {' and '.join(sorted(self.hosts))}.", 403)
        is_foreign = any(origin.lower() != f"http://{hosts[0]}" for origin in headers.getlist("origin"))
        # Another site may link to the page, but may not fetch or embed it.
        is_elsewhere = headers.get("sec-fetch-site") in ("cross-site", "same-site")
        if is_foreign or (is_elsewhere and headers.get("sec-fetch-dest") != "document"):
            return PlainTextResponse("This page takes no requests from other sites.", 403)
        if "transfer-encoding" in headers:
            return PlainTextResponse("A request must state its length.", 411)
        if int(headers.get("content-length", 0)) > MAX_BODY:
            return PlainTextResponse(f"A file may have at most {MAX_UPLOAD_MB} MB.", 413)
        return None
