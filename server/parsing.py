"""Turns the texts of flags into settings. Each ValueError holds the rest of a sentence about the flag."""

import ipaddress
import re
from collections.abc import Callable


def whole(low: int, high: int, times: int = 1) -> Callable[[str], int]:
    def parse(text: str) -> int:
        if not (text.isdecimal() and low <= int(text) <= high):
            raise ValueError(f"it must be a whole number from {low} to {high}")
        return int(text) * times

    return parse


def is_off(text: str) -> bool:
    if text.lower() not in ("1", "true", "yes", "0", "false", "no"):
        raise ValueError("it must be 1 or 0")
    return text.lower() in ("0", "false", "no")


def host(text: str) -> str:
    name = text.strip().lower().removeprefix("[").removesuffix("]")
    if not re.fullmatch(r"[\w.-]+|[\da-f.]*(:[\da-f.]*){2,}", name, re.ASCII):
        raise ValueError("a host is a name or an IP address, with no scheme, port or wildcard")
    return name


def hosts(text: str) -> tuple[str, ...]:
    return tuple(map(host, text.split(",")))


def prefix(text: str) -> str:
    parts = [part for part in text.split("/") if part]
    if not all(re.fullmatch(r"[\w~-][\w.~-]*", part, re.ASCII) for part in parts):
        raise ValueError("it must be a path such as /srgm/, of letters, digits, hyphens and underscores")
    return "/".join(["", *parts, ""])


def header(text: str) -> str:
    if not re.fullmatch(r"[A-Za-z][A-Za-z\d-]*", text):
        raise ValueError("it must be a header's name, such as X-Email")
    return text


def networks(text: str) -> tuple[ipaddress.IPv4Network | ipaddress.IPv6Network, ...]:
    try:
        found = tuple(ipaddress.ip_network(each.strip(), strict=False) for each in text.split(","))
    except ValueError:
        raise ValueError("it must list IP addresses or networks, such as 10.1.0.0/24") from None
    if any(network.prefixlen == 0 for network in found):
        raise ValueError("that would trust everyone")
    return found


def names(text: str) -> frozenset[str]:
    found = frozenset(name.strip().casefold() for name in text.split(","))
    if "" in found:
        raise ValueError("it must list names, with commas between")
    return found
