"""Start `reach view` as a user would, and ask it."""

import http.client
import json
import os
import subprocess
from contextlib import closing, contextmanager
from urllib.parse import urlsplit

from tests.cli.shell import start

# Labels that mean something to HTML, XML, DOT, a shell, an address or an expression.
AWKWARD = [
    "<script>document.title='run'</script>",
    '<img src=x onerror="document.title=1">',
    "a&amp;b &lt; &#60;",
    "]]> --> <!--",
    'say "hi" \\N \\',
    "{a|b} #1 %s $(id) `id`",
    "or",
    "-x*",
    "größe 日本",
]


def csv_of(arcs):
    quoted = [",".join('"{}"'.format(end.replace('"', '""')) for end in arc) for arc in arcs]
    return "\n".join(["source,target", *quoted, ""])


def replace(path, text):
    draft = path.with_name("draft")
    draft.write_text(text)
    os.replace(draft, path)


class Served:
    def __init__(self, process):
        self.process, self.url = process, process.stdout.readline().decode().strip()
        assert self.url.startswith("http://127.0.0.1:"), process.stderr.read()
        self.port = urlsplit(self.url).port

    def request(self, target, body=None, method=None, **headers):
        """(status, headers, bytes)."""
        headers = {name.replace("_", "-"): value for name, value in headers.items()}
        with closing(http.client.HTTPConnection("127.0.0.1", self.port, timeout=120)) as line:
            line.request(method or ("GET" if body is None else "POST"), target, body, headers)
            response = line.getresponse()
            return response.status, response.headers, response.read()

    def ask(self, question, status=200, **parameters):
        found, _, body = self.request(f"/api/{question}", json.dumps(parameters))
        assert found == status, body
        return json.loads(body) if status == 200 else json.loads(body)["error"]


@contextmanager
def serving(*arguments, **settings):
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE}
    with start("view", "-q", *map(str, arguments), **pipes, **settings) as process:
        try:
            yield Served(process)
            assert process.poll() is None, "the server has ended"
        finally:
            process.terminate()
        assert process.stderr.read() == b""
