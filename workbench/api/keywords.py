"""Rewords a message for a caller in Python, who passes keywords where the command has flags.

Every message in the source is written with flags. What a message quotes stays as it is: text in
double quotes, a command in backticks, a `workbench` command that ends a line, and the list of a
user's columns after "It has:".
"""

import json
import re
import shlex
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
        "max_vertices",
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
    *("delimiter", "encoding", "engine", "id_property", "input_format", "label"),
    *("name_property", "output_format", "scope", "weight_column", "weight_property"),
}
_PROSE = re.compile(
    "an?|and|are|as|but|can|chooses|does|each|for|from|gives|goes|has|if|in|is|names|needs|of|on|only"
    "|or|says|so|takes|that|the|to|too|was|which|with"
)
_QUOTED = r"""(?<!\w)"[^\n]*?"(?!\w)"""
_VERBATIM = rf"{_QUOTED}|`[^`\n]*`|(?:^|(?<=: ))workbench [a-z][^\n]*|\bIt has: [^\n]*"
_BEFORE = r"(?<![^\s(])"
_AFTER = r"(?![\w=/\\-]|\.\w)"
_FLAG = rf"{_BEFORE}--(?P<name>[a-z]+(?:-[a-z]+)*){_AFTER}"
_VALUE = re.compile(
    r""" (?:(?P<quoted>(?:'[^']*'|"(?:[^"\\]|\\.)*")+)|(?P<word>\w(?:[\w./+-]*\w)?))"""
)
_OTHER_CHOICES = re.compile(r"(?: or [\w-]+)+(?=[;.])")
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
    like_flags = (text for text in user_texts if re.search("--[a-z]", text))
    own = (f'"{text}"' if f'"{text}"' in message else text for text in like_flags)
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
    values, end = [], flag.end()
    start = end
    while (found := _VALUE.match(flag.string, start)) and (value := _literal(name, found)):
        values.append(value)
        end = found.end()
        if not flag.string.startswith(f" {flag[0]} ", end):
            break
        start = end + len(f" {flag[0]}")  # A repeated flag is a list in Python.
    text = f"[{', '.join(values)}]" if len(values) > 1 else "".join(values)
    if name == "engine" and values and (others := _OTHER_CHOICES.match(flag.string, end)):
        text, end = text + re.sub(r" or (\S+)", r' or "\1"', others[0]), others.end()
    return f"{name}={text}", end


def _literal(name: str, found: re.Match[str]) -> str | None:
    """Return a word of a command line as a value in Python; None if it is not the flag's value."""
    if found["quoted"]:
        return json.dumps("".join(shlex.split(found["quoted"])), ensure_ascii=False)
    word = found["word"]
    if re.fullmatch(_NUMBER, word):
        return word
    if re.fullmatch(rf"{_NUMBER}(/{_NUMBER})+", word):
        return f"({word.replace('/', ', ')})"
    if not word[0].islower() or (name in _TAKE_A_WORD and not _PROSE.fullmatch(word)):
        return f'"{word}"'
    return None
