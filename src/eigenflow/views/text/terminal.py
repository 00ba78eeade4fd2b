"""Text as any terminal can show it."""

import sys
import textwrap

WIDTH = 100


def paragraphs_text(paragraphs: list[list[str]], remarks: list[str]) -> str:
    """Each sentence starts a line, indented under the first of its paragraph."""
    blocks = [
        [wrapped(first, hang=4), *(wrapped(sentence, 2, 4) for sentence in rest)]
        for first, *rest in paragraphs
    ]
    blocks.append([wrapped(remark, hang=4) for remark in remarks])
    return "\n\n".join("\n".join(block) for block in blocks if block)


def wrapped(text: str, indent: int = 0, hang: int = 0) -> str:
    """In lines that fit, with control codes and what standard output cannot encode escaped."""
    visible = "".join(
        sign if sign.isprintable() else ascii(sign)[1:-1] for sign in " ".join(text.split())
    )
    encoding = getattr(sys.stdout, "encoding", None) or "utf-8"
    return textwrap.fill(
        visible.encode(encoding, "backslashreplace").decode(encoding),
        WIDTH,
        initial_indent=" " * indent,
        subsequent_indent=" " * hang,
        break_on_hyphens=False,
    )
