// Compares the JavaScript scanner of `tokenize` with acorn's parser, on the packages in a folder.
//
//     cargo build --release --example tokenize
//     npm install --prefix FOLDER --ignore-scripts acorn jquery lodash react-dom three
//     node tests/compare_javascript.mjs target/release/examples/tokenize FOLDER

import { spawnSync } from "node:child_process";
import { readFileSync, readdirSync, statSync } from "node:fs";
import { createRequire } from "node:module";
import { resolve } from "node:path";
import { fileURLToPath } from "node:url";

const [program, folder] = process.argv.slice(2);
const acorn = createRequire(resolve(folder, "index.js"))("acorn");

const KINDS = { Ident: "name", PrivateName: "privateId", Number: "num", Str: "string", Regex: "regexp" };

function ours(path) {
  const { stdout, stderr } = spawnSync(program, [path], { encoding: "utf8", maxBuffer: Infinity });
  const kind = (name) => {
    if (name.startsWith("Kw")) return "name";
    if (name.startsWith("Template")) return "template";
    return /Comment|Shebang/.test(name) ? "comment" : (KINDS[name] ?? "punctuator");
  };
  const lines = stdout.split("\n").slice(0, -1).map((line) => line.split("\t"));
  return [lines.map(([, name, text]) => `${kind(name)} ${JSON.parse(text)}`), stderr];
}

// Undefined if acorn finds something wrong with the file.
function theirs(source, sourceType) {
  const [tokens, comments] = [[], []];
  const options = { ecmaVersion: "latest", allowReturnOutsideFunction: true, sourceType };
  try {
    acorn.parse(source, { ...options, onToken: tokens, onComment: comments });
  } catch {
    return sourceType === "module" ? theirs(source, "script") : undefined;
  }
  const found = comments.map(({ start, end }) => ({ kind: "comment", start, end }));
  const isText = (token) => /^(invalidT|t)emplate$/.test(token?.type.label);
  tokens.slice(0, -1).forEach(({ type, start, end }, index) => {
    // acorn gives the delimiters on either side of a template's text as tokens of their own.
    if (isText(tokens[index])) {
      found.push({ kind: "template", start: tokens[index - 1].start, end: tokens[index + 1].end });
    } else if (!isText(tokens[index - 1]) && !isText(tokens[index + 1])) {
      const label = type.keyword ? "name" : type.label;
      found.push({ kind: Object.values(KINDS).includes(label) ? label : "punctuator", start, end });
    }
  });
  found.sort((first, second) => first.start - second.start);
  return found.map(({ kind, start, end }) => `${kind} ${source.slice(start, end)}`);
}

let [agreed, differed, count] = [0, 0, 0];
const rareCases = fileURLToPath(new URL("programs/slashes.js", import.meta.url));
for (const name of [rareCases, ...readdirSync(folder, { recursive: true }).sort()]) {
  const path = resolve(folder, name);
  if (!/\.[cm]?js$/.test(name) || !statSync(path).isFile()) continue;
  const expected = theirs(readFileSync(path, "utf8").replace(/^\uFEFF/, ""), "module");
  if (!expected) {
    differed += name === rareCases;
    console.log("left out:", name);
    continue;
  }
  const [actual, errors] = ours(path);
  const first = expected.findIndex((token, index) => token !== actual[index]);
  if (first < 0 && actual.length === expected.length && !errors) {
    [agreed, count] = [agreed + 1, count + actual.length];
  } else {
    differed += 1;
    console.log("differs:", name, [actual[first], expected[first]], errors.slice(0, 200));
  }
}
console.log(`${agreed} files agree (${count} tokens), ${differed} differ`);
process.exit(differed > 0 || agreed === 0 ? 1 : 0);
