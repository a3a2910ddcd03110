// Each regular expression here is the letter r, and every other slash divides.
usage.in / 1024 / 2; opts.default / 2, y = a / b; a?.typeof / 2 / 3; a.b.if(c) / 2 / 3;
a?.(b) / 2 / 3; a?.[b] / 2 / 3; a++ / 2 / 3; ++/r/.lastIndex; this / 2 / 3; typeof /r/;
if (a) /r/; else /r/; while (a) /r/; do /r/; while (a) /r/; with (a) /r/; for (;;) /r/;
async function f() { for await (a of b) /r/; await /r/; await (a) / 2 / 3; return /r/ }
function* g() { yield /r/; yield {} / 2 / 3 } /r/;
for (a of /r/); for (var a of /r/); for (let of of /r/); for (const { a } of /r/); for (a in /r/);
for (a of of / 2 / 3); for (of / 2 / 3; {} / 2 / 3; ); of / 2 / 3; let / 2 / 3; async / 2 / 3;
a = function () {} / 2 / 3; a = async function* b(c = {}) {} / 2 / 3; async function h() {} /r/;
a = class {} / 2 / 3; a = class B extends (c) { d() {} } / 2 / 3; class E extends class {} {} /r/;
a = () => function () {} / 2 / 3; a = { class: 1, function: 2, b() { {} /r/ } } / 2 / 3;
label: {} /r/; a ? b : {} / 2 / 3; a = { b: {} / 2 / 3, c: function () {} / 2 / 3 };
switch (a) { case b ? c : d: {} /r/; case /r/: default: function i() {} /r/ }
try {} catch {} /r/; try {} finally {} /r/; a = `${{} / 2 / 3} ${/r/}` / 2 / 3; [{} / 2 / 3];
import("a") / 2 / 3; class F { #a = {} / 2 / 3; static { /r/; this.#a / 2 / 3 } }
a = () => {}
/r/; var j
/r/; debugger
/r/; a /* */ / 2 / 3; a = // b
/r/;
