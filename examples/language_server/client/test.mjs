// Tests the server whose path is in SERVER, with the client library of VS Code.

import assert from "node:assert/strict";
import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import test from "node:test";
import lsp from "vscode-languageserver-protocol/node.js";
import { TextDocument } from "vscode-languageserver-textdocument";

const COMMON = ["😀", "é", "\r\n", "\r\n", "\n", "\r", " ", "name ", "12", '"a😀"', "{", "}", ","];
const PIECES = {
  c: ["/*", "*/", "// 😀", "int ", "\\\r\n", "'"],
  javascript: ["`", "${", "/", "/[😀']/g", "/*", "*/", "return ", "`a\r\n${b}`"],
  json: ["true", ":", '"', "[", "]"],
  python: ["'''", "# 😀", "def ", "\r\n    ", "'"],
  rust: ["/*", "*/", 'r#"', '"#', "fn ", "'a"],
};
const OPTIONS = { timeout: 120_000 };

async function start(t) {
  const child = spawn(process.env.SERVER, { stdio: ["pipe", "pipe", "inherit"] });
  t.after(() => child.kill());
  const log = [];
  const logger = { error: (text) => log.push(text), warn() {}, info() {}, log() {} };
  const connection = lsp.createProtocolConnection(child.stdout, child.stdin, logger);
  const diagnostics = new Map();
  const shown = [];
  connection.onNotification(lsp.PublishDiagnosticsNotification.type, (it) => diagnostics.set(it.uri, it.diagnostics));
  connection.onNotification(lsp.ShowMessageNotification.type, (it) => shown.push(it));
  connection.listen();
  const { capabilities } = await connection.sendRequest("initialize", {
    processId: null,
    // The protocol forbids failing on values that the server does not know.
    trace: "compact",
    capabilities: { textDocument: { hover: { contentFormat: ["asciidoc"] } } },
  });
  await connection.sendNotification("initialized", {});
  const notify = (name, params) => connection.sendNotification(`textDocument/${name}`, params);
  const ask = (name, uri, more) =>
    connection.sendRequest(`textDocument/semanticTokens/${name}`, { textDocument: { uri }, ...more });
  return {
    child, connection, diagnostics, shown, log,
    types: capabilities.semanticTokensProvider.legend.tokenTypes,
    open: (uri, languageId, text) => notify("didOpen", { textDocument: { uri, languageId, version: 0, text } }),
    change: (uri, contentChanges) => notify("didChange", { textDocument: { uri, version: 1 }, contentChanges }),
    close: (uri) => notify("didClose", { textDocument: { uri } }),
    full: (uri) => ask("full", uri),
    delta: (uri, previousResultId) => ask("full/delta", uri, { previousResultId }),
  };
}

/** Each token's type and text. It fails if one is empty or passes the end of its line. */
function decode(data, types, text) {
  const lines = text.split(/\r\n|\r|\n/);
  const tokens = [];
  for (let at = 0, line = 0, column = 0; at < data.length; at += 5) {
    const [down, right, length, type] = data.slice(at, at + 4);
    [line, column] = [line + down, (down ? 0 : column) + right];
    const token = lines[line].slice(column, column + length);
    assert.ok(length > 0 && token.length === length && token.isWellFormed());
    tokens.push(`${types[type]} ${token}`);
  }
  return tokens;
}

const range = (a, b, c, d) => ({ start: { line: a, character: b }, end: { line: c, character: d } });

test("tokens and errors lie where the client counts them", OPTIONS, async (t) => {
  const server = await start(t);
  const text = "let a = '😀' / /['😀]/g; /* b\r\nc\r*/ `${1}` '😀' ¤";
  await server.open("file:///a.js", "unknown", text);
  assert.deepEqual(decode((await server.full("file:///a.js")).data, server.types, text), [
    "keyword let", "variable a", "operator =", "string '😀'", "operator /", "regexp /['😀]/g", "operator ;",
    "comment /* b", "comment c", "comment */", "string `${", "number 1", "string }`", "string '😀'",
  ]);
  const error = { range: range(2, 15, 2, 16), severity: 1, message: "unexpected character" };
  assert.deepEqual(server.diagnostics.get("file:///a.js"), [error]);
  await server.close("file:///a.js");
  await assert.rejects(server.full("file:///a.js"), /is not open/);
  assert.deepEqual(server.diagnostics.get("file:///a.js"), []);
});

for (const [language, own] of Object.entries(PIECES)) {
  test(`deltas of random edits equal a fresh request in ${language}`, OPTIONS, async (t) => {
    const server = await start(t);
    let seed = 1;
    const below = (count) => (seed = (seed * 48271) % 2147483647) % count;
    const pick = (pieces) => pieces[below(pieces.length)];
    const some = (count) => Array.from({ length: count }, () => pick(below(8) ? COMMON : own)).join("");
    const [uri, fresh] = ["file:///edited", "file:///fresh"];
    let text = some(1500);
    await server.open(uri, language, text);
    let { data, resultId } = await server.full(uri);

    // No position lies within a surrogate pair or a line end.
    const boundary = (at) => at - /^(\r\n|.[\uDC00-\uDFFF])$/s.test(text.slice(Math.max(at - 1, 0), at + 1));
    const edit = () => {
      if (below(60) === 0) return { text: (text = some(1500)) };
      const from = below(text.length + 1);
      const [start, end] = [from, Math.min(text.length, from + pick([0, 0, 1, 3, 40]))].map(boundary);
      const document = TextDocument.create(uri, language, 0, text);
      const typed = below(3) ? some(pick([0, 1, 1, 10])) : pick(own);
      text = text.slice(0, start) + typed + text.slice(end);
      return { range: { start: document.positionAt(start), end: document.positionAt(end) }, text: typed };
    };
    for (let round = 0; round < 150; round++) {
      await server.change(uri, Array.from({ length: 1 + below(3) }, edit));
      const delta = await server.delta(uri, resultId);
      for (const { start, deleteCount, data: inserted } of delta.edits) {
        data = data.slice(0, start).concat(inserted, data.slice(start + deleteCount));
      }
      resultId = delta.resultId;
      await server.open(fresh, language, text);
      assert.deepEqual(data, (await server.full(fresh)).data, `round ${round}`);
      assert.deepEqual(server.diagnostics.get(uri), server.diagnostics.get(fresh));
      decode(data, server.types, text);
    }
    assert.deepEqual(server.shown, []);
  });
}

test("mistakes get errors, and the server goes on", OPTIONS, async (t) => {
  const server = await start(t);
  const { connection, child } = server;
  const uri = "file:///a.json";
  await server.open(uri, "json", '["😀"]\r\n1');
  const { data } = await server.full(uri);

  await assert.rejects(connection.sendRequest("no/such/method", {}), { code: -32601 });
  await assert.rejects(server.full(7), { code: -32602 });
  await assert.rejects(server.full("file:///other"), { code: -32602 });
  for (const body of ["{ not JSON", "[]"]) {
    child.stdin.write(`Content-Length: ${body.length}\r\n\r\n${body}`);
  }
  const ranges = [range(1, 0, 0, 0), range(0, 3, 0, 3), range(-1, 0, 0, 0)];
  for (const range of ranges) await server.change(uri, [{ range, text: "x" }]);
  await server.open("file:///a.txt", "plaintext", "");

  assert.deepEqual((await server.delta(uri, "stale")).data, data);
  assert.deepEqual(server.shown.map((it) => it.type), Array(ranges.length + 1).fill(lsp.MessageType.Error));
  assert.deepEqual(server.log.map((text) => text.match(/-32\d+/)[0]), ["-32700", "-32600"]);

  // A column past the end of its line is no mistake.
  await server.change(uri, [{ range: range(0, 99, 0, 2 ** 32 - 1), text: "2" }]);
  assert.deepEqual(decode((await server.full(uri)).data, server.types, '["😀"]2\r\n1').slice(3), ["number 2", "number 1"]);

  await connection.sendRequest("shutdown");
  await assert.rejects(server.full(uri), { code: -32600 });
  const exited = once(child, "exit");
  await connection.sendNotification("exit");
  assert.deepEqual(await exited, [0, null]);
});

test("every edit that a client can make keeps the server in step", OPTIONS, async (t) => {
  const server = await start(t);
  const uri = "file:///not escaped/[é].json";
  for (const [before, edited, typed, after] of [
    ["1\n22", range(1, 0, 2, 0), "", "1\n"],
    ["1", range(5, 3, 2 ** 32 - 1, 0), "2", "12"],
    ['"" 1', range(0, 1, 0, 1), "\ude00\\ud83d\ud83d", '"\ufffd\\ud83d\ufffd" 1'],
    ['"😀" 1', range(0, 2, 0, 3), "", '"\ufffd" 1'],
    ['"😀😀" 1', range(0, 2, 0, 4), "a", '"\ufffda\ufffd" 1'],
  ]) {
    await server.open(uri, "json", before);
    await server.change(uri, [{ range: edited, text: typed }]);
    await server.open("file:///fresh", "json", after);
    assert.deepEqual((await server.full(uri)).data, (await server.full("file:///fresh")).data, after);
  }
  assert.deepEqual(server.shown, []);
});

test("no diagnostic ends between CR and LF", OPTIONS, async (t) => {
  const server = await start(t);
  await server.open("file:///a", "rust", "'\\\r\n");
  await server.full("file:///a");
  assert.deepEqual(server.diagnostics.get("file:///a").map((it) => it.range), [range(0, 0, 0, 2)]);
});

test("JavaScript is scanned as `tokenize` scans it", OPTIONS, async (t) => {
  const server = await start(t);
  const text = "a.in / 2 / 3; if (a) /b/ // c\u2028d";
  await server.open("file:///a", "javascript", text);
  const tokens = decode((await server.full("file:///a")).data, server.types, text);
  assert.deepEqual(tokens.filter((it) => /^(regexp|comment)/.test(it)), ["regexp /b/", "comment // c"]);
});

test("each request is answered with its own ID and JSON-RPC's code", OPTIONS, () => {
  const call = (id, rest = '"method":"a"') => `{"jsonrpc":"2.0","id":${id},${rest}}`;
  const frame = (body) => `Content-Length: ${body.length}\r\n\r\n${body}`;
  const ids = ["1.5", "-1", "1e999", "12345678901234567890123", '"\\ud83d"', "null"];
  for (const [input, ...expected] of [
    ...ids.map((id) => [frame(call(id)), `${id} -32002`]),
    ...["[]", `[${call(1)}]`, "1", "null", "{}", call("true"), call("{}")].map((it) => [frame(it), "null -32600"]),
    ...['"method":1', '"a":1', '"method":"a","params":1'].map((it) => [frame(call(1, it)), "1 -32600"]),
    [frame('{"id":1,"method":"a"}'), "1 -32600"],
    [frame(call(1, '"method":"initialize"')), "1 -32602"],
    [frame(call(1, '"result":null')) + frame(call("null", '"error":{}'))],
    [frame("") + frame('"\xff"'), "null -32700", "null -32700"],
    [`Content-Length: x\r\n\r\n{}${frame(call(1))}`, "null -32700", "1 -32002"],
    ["Content-Length: 999999999999999\r\n\r\n{}"],
  ]) {
    const { stdout, status } = spawnSync(process.env.SERVER, { input: Buffer.from(input, "latin1") });
    const answers = [...stdout.toString().matchAll(/"id":(.*?),"error":\{"code":(-\d+)/g)];
    assert.deepEqual([answers.map(([, id, code]) => `${id} ${code}`), status], [expected, 1], input);
  }
});
