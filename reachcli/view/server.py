"""The HTTP server, on Tornado: its guards, its limits, and the way from an address to an answer.

Questions are answered one at a time on the main thread, each with all cores. That lets an alarm
stop one that takes too long, just as Ctrl-C stops a command. Files are read on another thread, and
layouts run in other processes.
"""

from __future__ import annotations

import asyncio
import json
import logging
import re
import signal
from collections.abc import Awaitable, Callable, Iterator
from contextlib import ExitStack, contextmanager, suppress
from importlib.resources import files
from typing import Any
from urllib.parse import parse_qs

from tornado import httpserver, netutil, web

from ..io.drawing.graphviz import Graphviz
from ..support.errors import ArgumentError, LimitError, ReachError, UnknownVertexError, spelled
from . import drawings
from .parameters import Parameters
from .questions import QUESTIONS, Answer
from .watch import Watch

ADDRESS = "127.0.0.1"
MOST_BODY, MOST_HEADERS = 1 << 24, 1 << 16  # in bytes
PATIENCE_SECONDS = 60  # for a client that has stopped sending
LAYOUTS = 2  # at one time, so that a slow one does not hold up the next

# Any port will do, since a tunnel may have another. Another name may be a site that has pointed
# itself at this machine.
_OWN_HOST = re.compile(r"(localhost|127\.0\.0\.1|\[::1\])(:\d{1,5})?", re.IGNORECASE)
_HEADERS = {
    "Cache-Control": "no-store",
    "Content-Security-Policy": "default-src 'none'; script-src 'self'; style-src 'self'; "
    "img-src 'self'; connect-src 'self'; base-uri 'none'; form-action 'none'; "
    "frame-ancestors 'none'",
    "Cross-Origin-Resource-Policy": "same-origin",
    "Referrer-Policy": "same-origin",
    "X-Content-Type-Options": "nosniff",
}
_TYPES = {"html": "text/html", "css": "text/css", "js": "text/javascript", "svg": "image/svg+xml"}


class Server:
    """The HTTP server. It takes its port at once, so that a busy port shows before a long read."""

    def __init__(self, port: int, seconds: float, reading: drawings.Reading) -> None:
        try:
            self._sockets = netutil.bind_sockets(port, ADDRESS)
        except OSError as error:
            raise ArgumentError(
                f"cannot listen on port {port} ({str(error.strerror).lower()}); "
                f"choose another with {spelled('port')}"
            ) from None
        self.url = f"http://{ADDRESS}:{self._sockets[0].getsockname()[1]}/"
        self._seconds, self._reading = seconds, reading
        self._idle: asyncio.LifoQueue[Graphviz] = asyncio.LifoQueue()
        self._children = ExitStack()
        for _ in range(LAYOUTS):
            self._idle.put_nowait(self._children.enter_context(Graphviz()))

    def serve(self, watch: Watch, ready: Callable[[], None]) -> None:
        """Until the process is ended."""
        self._watch = watch
        logging.getLogger("tornado").disabled = True
        logging.getLogger("tornado").addHandler(logging.NullHandler())
        with self._children:
            asyncio.run(self._listen(ready))

    async def _listen(self, ready: Callable[[], None]) -> None:
        routes: Any = [("/api/(.*)", _Api, {"answer": self._answer}), ("/(.*)", _Page)]
        httpserver.HTTPServer(
            web.Application(routes, default_handler_class=_Guarded),
            max_body_size=MOST_BODY,
            max_header_size=MOST_HEADERS,
            body_timeout=PATIENCE_SECONDS,
            idle_connection_timeout=PATIENCE_SECONDS,
        ).add_sockets(self._sockets)
        ready()
        await asyncio.Event().wait()

    async def _answer(self, name: str, values: dict[str, Any]) -> Answer:
        function, known = QUESTIONS.get(name, (None, drawings.PARAMETERS))
        asked, watch = Parameters(values, known), self._watch
        with suppress(TimeoutError):  # a long read goes on, and meanwhile answers are stale
            await asyncio.wait_for(asyncio.shield(watch.refresh()), self._seconds)
        snapshot = watch.snapshot
        state = {"version": snapshot.version, "stale": watch.stale}
        with _time_limit(self._seconds):
            if function:
                return function(snapshot, asked) | state
            answer, source = drawings.drawing(snapshot, asked, self._reading)
        return answer | state | {"svg": await self._laid_out(source)}

    async def _laid_out(self, source: bytes) -> str:
        try:
            graphviz = await asyncio.wait_for(self._idle.get(), self._seconds)
        except TimeoutError:
            raise LimitError("other drawings are taking all the time; try again") from None
        try:
            arguments = source, "svg", self._seconds, drawings.ADVICE
            return (await asyncio.to_thread(graphviz.render, *arguments)).decode()
        finally:
            self._idle.put_nowait(graphviz)


class _OutOfTime(BaseException):
    """Ends a question at its time limit. Like Ctrl-C, it must get past `except Exception`."""


@contextmanager
def _time_limit(seconds: float) -> Iterator[None]:
    """Kernels and regular expressions both look for signals as they run."""

    def ring(*_: object) -> None:
        raise _OutOfTime

    signal.signal(signal.SIGALRM, ring)
    signal.setitimer(signal.ITIMER_REAL, seconds)
    try:
        yield
    finally:
        signal.signal(signal.SIGALRM, signal.SIG_IGN)
        signal.setitimer(signal.ITIMER_REAL, 0)


@web.stream_request_body
class _Guarded(web.RequestHandler):
    """A request is checked before its body is read."""

    def set_default_headers(self) -> None:
        for name, value in _HEADERS.items():
            self.set_header(name, value)

    def prepare(self) -> None:
        self.body = bytearray()
        headers = self.request.headers
        host, length = headers.get("Host", ""), headers.get("Content-Length", "0")
        if not _OWN_HOST.fullmatch(host):
            self.fail(403, f"the Host is not this machine; use {ADDRESS} or localhost")
        elif headers.get("Origin", f"http://{host}") != f"http://{host}":
            self.fail(403, "the request comes from another site; send it without an Origin")
        elif length.isdecimal() and (len(length) > 20 or int(length) > MOST_BODY):
            self.fail(413, f"the request has more than {MOST_BODY:,} bytes; send less at a time")

    def data_received(self, chunk: bytes) -> None:
        self.body += chunk

    def reply(self, answer: Answer) -> None:
        self.set_header("Content-Type", "application/json")
        self.finish(json.dumps(answer) + "\n")

    def fail(self, status: int, message: str) -> None:
        self.set_status(status)
        self.reply({"error": message})

    def write_error(self, status_code: int, **details: Any) -> None:
        if status_code == 500:
            self.reply({"error": f"internal error: {details['exc_info'][1]!r}; please report it"})
        else:
            self.reply({"error": f"{self._reason.lower()}; the API takes GET and POST below /api/"})


class _Api(_Guarded):
    def initialize(self, answer: Callable[[str, dict[str, Any]], Awaitable[Answer]]) -> None:
        self._answer = answer

    async def get(self, name: str) -> None:
        names = [*QUESTIONS, "drawing"]
        # A browser sends no Origin for an image or a link, but does say where they are.
        if self.request.headers.get("Sec-Fetch-Site", "none") not in ("none", "same-origin"):
            return self.fail(403, "the request comes from another site; ask from a program")
        if name not in names:
            return self.fail(404, f"there is no such question; choose from {', '.join(names)}")
        try:
            self.reply(await self._answer(name, self._parameters()))
        except _OutOfTime:
            cure = f"ask a simpler one, or start the server with a longer {spelled('timeout')}"
            self.fail(422, f"the question takes too long; {cure}")
        except MemoryError:
            self.fail(422, "out of memory; ask a simpler question")
        except ReachError as error:
            statuses = {UnknownVertexError: 404, ArgumentError: 400}
            self.fail(statuses.get(type(error), 422), str(error))

    async def post(self, name: str) -> None:
        await self.get(name)

    def _parameters(self) -> dict[str, Any]:
        # Tornado has decoded the bytes of the address as Latin-1.
        query = self.request.query.encode("latin-1").decode(errors="surrogateescape")
        lists = parse_qs(query, keep_blank_values=True, errors="surrogateescape")
        values = {name: each[0] if len(each) == 1 else each for name, each in lists.items()}
        try:
            sent = json.loads(self.body or b"{}")
        except (ValueError, RecursionError) as error:
            raise ArgumentError(f"the body is not JSON ({error}); send one object") from None
        if not isinstance(sent, dict):
            raise ArgumentError("the body is no JSON object; send one")
        for name in values.keys() & sent.keys():
            raise ArgumentError(f"{name!r:.60} is in the address and in the body; give it once")
        return values | sent


class _Page(_Guarded):
    def get(self, name: str) -> None:
        name = name or "index.html"
        page = {file.name: file for file in files(__package__).joinpath("page").iterdir()}
        if name not in page or (kind := name.rpartition(".")[2]) not in _TYPES:
            raise web.HTTPError(404)
        self.set_header("Content-Type", f"{_TYPES[kind]}; charset=utf-8")
        self.finish(page[name].read_bytes())
