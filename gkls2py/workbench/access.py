"""This module decides who may use the server. With plugins it asks for a secret, as Jupyter does."""

import secrets
from typing import Any

from flask import redirect, request

HOST = "127.0.0.1"
REFUSAL = (
    "This workbench has plugins, so it asks for a secret. Open the whole address that gkls2py gui printed. "
    "After that, this browser can open any address of the workbench."
)


def refuse_other_hosts() -> Any:
    """Refuse a request that is addressed to any name but this computer's own.

    A hostile web site can point its name at 127.0.0.1, but the browser then still sends that name.
    """
    if request.headers.get("Host", "").rsplit(":", 1)[0].lower() not in (HOST, "localhost"):
        return f"The workbench answers only as {HOST} or localhost.", 403
    return None


class Secret:
    """This admits a browser that brings a token in its address, and from then on knows it by a cookie.

    Attributes:
        token: the one for the printed address.
        single_use_token: the one for the browser that we start, whose command line other users can see.
    """

    def __init__(self, port: int) -> None:
        self.token = secrets.token_hex(24)
        self.single_use_token: str | None = secrets.token_hex(24)
        self.cookie = f"gkls2py-{port}"  # A browser shares its cookies among all ports of a host.

    def require(self) -> Any:
        """Answer a request that must not go further, or else return None."""
        given = request.args.get("token")
        is_first_use = _matches(given, self.single_use_token)
        if is_first_use:
            self.single_use_token = None
        if not (is_first_use or _matches(given, self.token) or _matches(request.cookies.get(self.cookie), self.token)):
            return REFUSAL, 403
        if given is None:
            return None
        # The address bar is what people share, so the token leaves it at once.
        response = redirect(f"/?{_without_token(request.query_string.decode('latin-1'))}".rstrip("?"))
        response.set_cookie(self.cookie, self.token, httponly=True, samesite="Lax")
        return response


def _without_token(query: str) -> str:
    """Keep the other parts in their order, because an option belongs to the run before it."""
    return "&".join(part for part in query.split("&") if not part.startswith("token="))


def _matches(given: str | None, token: str | None) -> bool:
    return given is not None and token is not None and secrets.compare_digest(given.encode(), token.encode())
