"""The code blocks of the manual's pages."""

import re

from conftest import ROOT

README = (ROOT / "README.md").read_text()
TUTORIAL = (ROOT / "docs/tutorial.md").read_text()


def blocks(page, language):
    found = re.findall(rf"^```{language}\n(.*?)^```$", page, re.DOTALL | re.MULTILINE)
    assert found, f"The page has no {language} block"
    return found


def command(page, start, mentioning=""):
    """The one shell line of a page that starts so."""
    lines = "".join(blocks(page, "sh")).splitlines()
    (line,) = [line for line in lines if line.startswith(start) and mentioning in line]
    return line


def assert_shows(output, expected):
    """The output has the expected blocks in order. In those, ... stands for any text."""
    at = 0
    for block in expected:
        pattern = ".*?".join(map(re.escape, block.strip().split("...")))
        found = re.compile(pattern, re.DOTALL).search(output, at)
        assert found, f"Expected\n{block}\nin\n{output[at:]}"
        at = found.end()
