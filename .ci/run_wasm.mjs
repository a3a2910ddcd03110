// Runs a program or a test built for wasm32-unknown-unknown. It cannot print, and a panic is a trap.

import { readFileSync } from 'node:fs';

const { instance } = await WebAssembly.instantiate(readFileSync(process.argv[2]));
process.exitCode = instance.exports.main(0, 0);
