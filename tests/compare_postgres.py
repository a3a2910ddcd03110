"""Compares the PostgreSQL scanner of `tokenize` with PostgreSQL's own, as pglast packages it.

    cargo build --release --example tokenize
    python3 tests/compare_postgres.py target/release/examples/tokenize /usr/share/postgresql

It reads every .sql file under the folder, then each keyword, then random runs of rare tokens.
"""

import pathlib
import random
import subprocess
import sys

from pglast import keywords
from pglast.parser import ParseError, scan

NAMES = {
    "IDENT": "Ident", "UIDENT": "UnicodeIdent", "PARAM": "Param", "Op": "Op",
    "SCONST": "Str", "USCONST": "UnicodeStr", "BCONST": "BitStr", "XCONST": "HexStr",
    "ICONST": "Number", "FCONST": "Number", "SQL_COMMENT": "LineComment", "C_COMMENT": "BlockComment",
    "TYPECAST": "ColonColon", "DOT_DOT": "DotDot", "COLON_EQUALS": "ColonEq", "NOT_EQUALS": "Ne",
    "EQUALS_GREATER": "FatArrow", "LESS_EQUALS": "Le", "GREATER_EQUALS": "Ge",
}
SIGNS = dict(zip("()[]{},;:.\\+-*/%^<>=", """LParen RParen LBracket RBracket LBrace RBrace Comma Semicolon
    Colon Dot Backslash Plus Minus Star Slash Percent Caret Lt Gt Eq""".split()))
PIECES = [*"+-*/<>=~!#%|.:; \n\n1é", *"""-- /* */ 'a' '' e'\\'' N'a' U&'a' u&"a" b'1' X'f' "a""b" $$a$$
    $t$$$$t$ $1 1. .5 1e-3 1_0 0x_f 0b1 SeLeCt ſelect""".split(), " a ", " 2 "]


def ours(program, text):
    result = subprocess.run([program, "--lang", "postgres", "-"], input=text.encode(), capture_output=True)
    lines = [line.split("\t") for line in result.stdout.decode().split("\n")[:-1]]
    return [(span, name) for span, name, _ in lines], result.stderr.decode()


def name_of(token, text):
    if token.kind != "NO_KEYWORD":
        return "Kw" + token.name.removesuffix("_P").title().replace("_", "")
    if token.name == "IDENT" and text.startswith('"'):
        return "QuotedIdent"
    return NAMES.get(token.name) or SIGNS.get(text, token.name)


def theirs(text):
    """None if PostgreSQL finds something wrong with the text."""
    try:
        tokens = scan(text)
    except ParseError:
        return None
    offsets = [0]
    for character in text:
        offsets.append(offsets[-1] + len(character.encode()))
    span = lambda token: f"{offsets[token.start]}..{offsets[token.end + 1]}"
    return [(span(token), name_of(token, text[token.start : token.end + 1])) for token in tokens]


def made_up_texts():
    lists = [words for name, words in vars(keywords).items() if name.endswith("_KEYWORDS")]
    yield "keywords", " ".join(f"{word} {word.upper()} {word}_" for words in lists for word in sorted(words))
    rng = random.Random(0)
    runs = ("".join(rng.choices(PIECES, k=rng.randint(1, 6))) + "\n;" for _ in range(40_000))
    is_valid = lambda run: (tokens := theirs(run)) and all(name != "ASCII_36" for _, name in tokens)
    yield "random runs", "".join(filter(is_valid, runs))


def compare(program, what, texts):
    agreed = differed = tokens = 0
    for name, text in texts:
        expected, (actual, errors) = theirs(text), ours(program, text)
        if expected is None:
            print("left out:", name)
        elif (actual, errors) == (expected, ""):
            agreed, tokens = agreed + 1, tokens + len(actual)
        else:
            differed += 1
            first = next((pair for pair in zip(actual, expected) if pair[0] != pair[1]), None)
            start = int(first[1][0].split("..")[0]) if first else 0
            print("differs:", name, first, text.encode()[start : start + 40], errors[:200])
    print(f"{agreed} {what} agree ({tokens} tokens), {differed} differ")
    return agreed > 0 and differed == 0


def main(program, folder):
    files = ((path, path.read_bytes().decode()) for path in sorted(pathlib.Path(folder).rglob("*.sql")))
    return not (compare(program, "files", files) & compare(program, "made-up texts", made_up_texts()))


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]))
