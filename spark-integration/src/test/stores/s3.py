"""Serves moto's S3 on a port of 127.0.0.1, with injected errors.

Each request is a line of the file `requests`. While the file `fault` holds a status and a pattern,
the requests whose line has that pattern get that status.
"""

import re
import sys
from collections.abc import Callable
from pathlib import Path

from moto.server import create_backend_app
from werkzeug import Request, Response, run_simple

store = create_backend_app("s3")


@Request.application
def serve(request: Request) -> Callable:
    line = f"{request.method} {request.full_path}"
    with Path("requests").open("a") as log:
        print(line, file=log)
    status, _, pattern = Path("fault").read_text().partition(" ")
    if not pattern or not re.search(pattern, line):
        return store
    request.get_data()
    code = "AccessDenied" if status == "403" else "SlowDown"
    return Response(f"<Error><Code>{code}</Code></Error>", int(status))


run_simple("127.0.0.1", int(sys.argv[1]), serve, threaded=True)
