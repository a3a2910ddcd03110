"""Compares the Python scanner of `tokenize` with CPython's, on its standard library.

    cargo build --release --example tokenize
    python3.11 tests/compare_python.py target/release/examples/tokenize
"""

import json
import pathlib
import subprocess
import sys
import sysconfig
import tokenize

KINDS = {"Ident": "NAME", "Str": "STRING"}
KINDS |= {name: name.upper() for name in ["Number", "Comment", "Newline", "Indent", "Dedent"]}
IGNORED = {"ENCODING", "NL", "ENDMARKER"}


def ours(program, path):
    result = subprocess.run([program, path], capture_output=True)
    lines = [line.split("\t") for line in result.stdout.decode().split("\n")[:-1]]
    kind = lambda name: "NAME" if name.startswith("Kw") else KINDS.get(name, "OP")
    return [(kind(name), json.loads(text)) for _, name, text in lines], result.stderr.decode()


def theirs(path):
    """None if `tokenize` finds something wrong with the file."""
    try:
        with open(path, "rb") as file:
            tokens = [(tokenize.tok_name[t.type], t.string) for t in tokenize.tokenize(file.readline)]
    except (SyntaxError, UnicodeDecodeError, tokenize.TokenError):
        return None
    if all(kind != "ERRORTOKEN" for kind, _ in tokens):
        return [token for token in tokens if token[0] not in IGNORED]


def main(program):
    root = pathlib.Path(sysconfig.get_path("stdlib"))
    agreed = differed = tokens = 0
    for path in sorted(path for path in root.rglob("*.py") if "site-packages" not in path.parts):
        expected, (actual, errors) = theirs(path), ours(program, path)
        if expected is None:
            print("left out:", path.relative_to(root))
        elif (actual, errors) == (expected, ""):
            agreed, tokens = agreed + 1, tokens + len(actual)
        else:
            differed += 1
            first = next((pair for pair in zip(actual, expected) if pair[0] != pair[1]), None)
            print("differs:", path.relative_to(root), first, errors[:200])
    print(f"{agreed} files agree ({tokens} tokens), {differed} differ")
    return differed > 0 or agreed == 0


if __name__ == "__main__":
    sys.exit(main(sys.argv[1]))
