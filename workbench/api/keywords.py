"""Rewords a message for a caller in Python, who passes keywords where the command has flags.

Every message in the source is written with flags. What a message quotes stays as it is: text in
double quotes, a command in backticks, a `workbench` command that ends a line, and the list of a
user's columns after "It has:".
"""

import re
from collections.abc import Iterable

SWITCHES = frozenset(
    {
        *("approximate", "bipartite", "connected", "directed", "force", "header", "replace"),
        *("resume", "skip_bad_lines", "strong", "weighted"),
    }
)
"""The keywords that are True where their flag is given."""

VALUED = frozenset(
    {
        *("attach", "columns", "damping", "database", "delimiter", "dsn", "edges", "encoding"),
        *("engine", "engines", "id_property", "input_format", "iterations", "label", "limit"),
        *("measures", "method", "name", "name_property", "neighbors", "nodes", "out"),
        *("output_format", "quadrants", "query", "rewire", "runs", "samples", "scope", "seed"),
        *("source_column", "spark_master", "target_column", "threads", "timeout", "tolerance"),
        *("top", "type", "uri", "user", "vertices", "weight_column", "weight_property", "workers"),
    }
)
"""The keywords whose flag takes a value."""

_PHRASES = {
    "--undirected": "directed=False",
    "--no-header": "header=False",
    "--param NAME=VALUE": 'parameters={"NAME": VALUE}',
    "--param": "parameters=",
    "--edge-files": "edge_files()",
    "--write-property": "write_property()",
    "repeat --uri": "give uri= a list",
    # Only the commands have these.
    "--out FILE.txt": "`workbench generate --out FILE.txt`",
    "--data": "`workbench compare --data`",
    "--experiment": "`workbench compare --experiment`",
    "--rerun": "`workbench compare --rerun`",
    "--scale": "`workbench compare --scale`",
}
_PHRASES_OF_METHODS = {"query": {"--param NAME=VALUE": "query(cypher, NAME=VALUE)"}}

# A plain word after one of these flags is its value, unless it only continues the sentence.
_TAKE_A_WORD = {
    *("delimiter", "encoding", "engine", "id_property", "input_format", "name_property"),
    *("output_format", "scope", "weight_column", "weight_property"),
}
_PROSE = re.compile(
    "an?|and|are|as|but|can|chooses|does|for|from|gives|goes|has|if|in|is|names|needs|of|on|only"
    "|or|says|so|takes|that|the|to|too|was|which|with"
)
_QUOTED = r"""(?<!\w)"[^\n]*?"(?!\w)"""
_VERBATIM = rf"{_QUOTED}|`[^`\n]*`|(?:^|(?<=: ))workbench [a-z][^\n]*|\bIt has: [^\n]*"
_BEFORE = r"(?<![^\s(])"
_AFTER = r"(?![\w=/\\-]|\.\w)"
_FLAG = rf"{_BEFORE}--(?P<name>[a-z]+(?:-[a-z]+)*){_AFTER}"
_VALUE = re.compile(
    rf""" (?:(?P<quoted>{_QUOTED}|'[^\n]*?'(?![\w'"]))|(?P<word>\w(?:[\w./+-]*\w)?))"""
)
_NUMBER = r"(?:0|[1-9]\d*)(?:\.\d+)?"


def with_keywords(message: str, method: str = "", user_texts: Iterable[str] = ()) -> str:
    """Return the message with each flag written as its keyword.

    `method` is the one that was called. `user_texts` are left as they are, even outside quotes.

    >>> with_keywords('There is no vertex "--scope".\\nPass --scope largest.').splitlines()
    ['There is no vertex "--scope".', 'Pass scope="largest".']
    """
    if "--" not in message:
        return message
    phrases = _PHRASES | _PHRASES_OF_METHODS.get(method, {})
    own = (f'"{text}"' if f'"{text}"' in message else text for text in user_texts if "--" in text)
    verbatim = "|".join([*map(re.escape, sorted(own, key=len, reverse=True)), _VERBATIM])
    phrase = "|".join(map(re.escape, phrases))
    pattern = re.compile(rf"{verbatim}|{_BEFORE}(?P<phrase>{phrase}){_AFTER}|{_FLAG}", re.MULTILINE)
    parts, position, after_keyword = [], 0, False
    while found := pattern.search(message, position):
        between = message[position : found.start()]
        if found["name"]:
            text, position = _keyword(found)
        else:
            text, position = phrases[found["phrase"]] if found["phrase"] else found[0], found.end()
        is_keyword = text != found[0]
        parts += [", " if between == " " and after_keyword and is_keyword else between, text]
        after_keyword = is_keyword
    return "".join(parts) + message[position:]


def _keyword(flag: re.Match[str]) -> tuple[str, int]:
    """Return the flag as a keyword, with the value that follows it, and where they end."""
    name = flag["name"].replace("-", "_")
    if name in SWITCHES:
        return f"{name}=True", flag.end()
    if name not in VALUED:
        return flag[0], flag.end()  # It is another program's, as in a line from a log.
    found = _VALUE.match(flag.string, flag.end())
    if found and (value := found["quoted"] or _literal(name, found["word"])):
        return f"{name}={value}", found.end()
    return f"{name}=", flag.end()


def _literal(name: str, word: str) -> str | None:
    """Return the word as the keyword's value in Python; None if it is not a value."""
    if re.fullmatch(_NUMBER, word):
        return word
    if re.fullmatch(rf"{_NUMBER}(/{_NUMBER})+", word):
        return f"({word.replace('/', ', ')})"
    if not word[0].islower() or (name in _TAKE_A_WORD and not _PROSE.fullmatch(word)):
        return f'"{word}"'
    return None
