// Times Scanner beside logos in Node, and prints each row's bytes and seconds.
// With --check, only sees that all ways to scan agree.
//
//     node race.mjs [--check] --c FOLDER [--json FOLDER] NAME=MODULE...

import assert from 'node:assert/strict';
import { readFileSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { parseArgs } from 'node:util';

const RUNS = 31;
// Node compiles a function well only once it has run for a while.
const WARM_UPS = 10;
const SETUPS = ['matcher', 'token walk', 'portable', 'vectors', 'permutes'];

const options = { check: { type: 'boolean' }, c: { type: 'string' }, json: { type: 'string' } };
const { values, positionals } = parseArgs({ options, allowPositionals: true });

function* workloads() {
  const names = readdirSync(values.c).filter((name) => /\.[ch]$/.test(name)).sort();
  const lua = Buffer.concat(names.map((name) => readFileSync(join(values.c, name))));
  yield { work: 'Lua', grammar: 'C', text: lua };
  yield { work: 'Lua, by line', grammar: 'C', text: lua, byLine: true };
  if (!values.json) return;
  const [canada, citm] = ['canada.json', 'citm_catalog.json'].map((name) => readFileSync(join(values.json, name)));
  yield { work: 'canada', grammar: 'Json', text: canada };
  yield { work: 'citm_catalog', grammar: 'Json', text: citm };
  yield { work: 'citm_catalog, by line', grammar: 'Json', text: citm, byLine: true };
}

/** Hands the module its text, and returns how many bytes of it will be scanned. */
function load(exports, { work, grammar, text, byLine = false }) {
  const address = exports.reserve(text.length);
  new Uint8Array(exports.memory.buffer).set(text, address);
  exports.accept(byLine);
  const bytes = Number(exports[`drop_errors_${grammar}`]());
  assert(bytes > text.length / 2, `${work}: most of it has errors`);
  return bytes;
}

function check(exports, { work, grammar }) {
  const [expected, ...pinned] = SETUPS.map((_, setup) => exports[`pinned_${grammar}`](setup));
  assert.notEqual(expected, 0n, `${work}: no tokens`);
  for (const sum of [...pinned, exports[`scanner_${grammar}`](), exports[`fed_${grammar}`]()]) {
    assert.equal(sum, expected, `${work}: other tokens than the matcher's`);
  }
}

/** The median milliseconds of each contestant, taken in turn. */
function race(contestants, work) {
  const times = contestants.map(() => []);
  const expected = contestants[0]();
  for (let run = -WARM_UPS; run < RUNS; run++) {
    contestants.forEach((contestant, index) => {
      const start = performance.now();
      const sum = contestant();
      if (run >= 0) times[index].push(performance.now() - start);
      assert.equal(sum, expected, `${work}: other tokens than logos's`);
    });
  }
  return times.map((each) => each.sort((a, b) => a - b)[RUNS >> 1]);
}

for (const [build, path] of positionals.map((argument) => argument.split(/=(.*)/))) {
  const { exports } = (await WebAssembly.instantiate(readFileSync(path))).instance;
  for (const workload of workloads()) {
    const { work, grammar } = workload;
    const bytes = load(exports, workload);
    check(exports, workload);
    if (values.check) {
      console.log(`${work}, ${build}: ${bytes} bytes, all agree`);
      continue;
    }
    const [logos, scanner] = race([exports[`logos_${grammar}`], exports[`scanner_${grammar}`]], work);
    console.log([`WebAssembly, ${build}, ${work}`, bytes, logos / 1000, scanner / 1000].join('\t'));
  }
}
