//! re2c and flex scanners, linked into the benchmark. Each has the checksum loop inside it, so that
//! it pays for no call per token.

use crate::notation::{self, Notation};
use crate::{Rule, numbered};
use std::fs;
use std::path::Path;
use std::process::Command;

/// The same as the harness's `mix`.
const PRELUDE: &str = "#include <stddef.h>\n#include <stdint.h>\n\
    #define MIX(kind, start, end) \
    (sum = (sum << 5 | sum >> 59) ^ ((uint64_t)(kind) + ((uint64_t)(start) << 8) + (uint64_t)(end)))\n";

pub fn build(out: &Path, grammars: &[(&str, &Vec<Rule>)]) {
    type Writer = fn(&str, &[Rule]) -> String;
    let tools: [(&str, &[&str], Writer); 2] =
        [("re2c", &["-b"], re2c), ("flex", &["-Cfa", "-8"], flex)];
    for (tool, flags, write) in tools {
        println!("cargo::rustc-check-cfg=cfg({tool})");
        if Command::new(tool).arg("--version").output().is_err() {
            continue;
        }
        let mut library = cc::Build::new();
        for (name, rules) in grammars {
            let (source, code) =
                (out.join(format!("{name}.{tool}")), out.join(format!("{tool}_{name}.c")));
            fs::write(&source, write(name, rules)).unwrap();
            let status = Command::new(tool).args(flags).arg("-o").args([&code, &source]).status();
            assert!(status.unwrap().success(), "{tool} failed");
            library.file(code);
        }
        library.warnings(false).compile(tool);
        println!("cargo::rustc-cfg={tool}");
    }
}

fn re2c(name: &str, rules: &[Rule]) -> String {
    let rule = |(rule, number): (_, Option<usize>)| {
        let mix = number.map(|number| format!("MIX({number}, token - text, YYCURSOR - text);"));
        format!(
            "{} {{ {} continue; }}\n",
            notation::write(rule, Notation::Re2c),
            mix.unwrap_or_default()
        )
    };
    format!(
        "{PRELUDE}uint64_t re2c_{name}(unsigned char *text, size_t length) {{\n\
         const unsigned char *YYCURSOR = text, *YYMARKER, *token;\n\
         uint64_t sum = 0;\nfor (;;) {{ token = YYCURSOR;\n/*!re2c\n\
         re2c:define:YYCTYPE = \"unsigned char\"; re2c:yyfill:enable = 0;\n\
         {}* {{ continue; }}\n[\\x00] {{ return sum; }}\n*/\n}} }}\n",
        numbered(rules).map(rule).collect::<String>()
    )
}

fn flex(name: &str, rules: &[Rule]) -> String {
    let rule = |(rule, number): (_, Option<usize>)| {
        let mix =
            number.map(|number| format!("MIX({number}, yytext - text, yytext + yyleng - text)"));
        format!("{} {{ {}; }}\n", notation::write(rule, Notation::Flex), mix.unwrap_or_default())
    };
    format!(
        "%option noyywrap nounput noinput never-interactive prefix=\"{name}_\"\n%{{\n{PRELUDE}\
         #define YY_DECL static uint64_t scan(char *text, uint64_t sum)\n%}}\n%%\n\
         {}.|\\n {{ }}\n<<EOF>> {{ return sum; }}\n%%\n\
         uint64_t flex_{name}(char *text, size_t length) {{\n\
         YY_BUFFER_STATE buffer = yy_scan_buffer(text, length + 2);\n\
         uint64_t sum = scan(text, 0);\nyy_delete_buffer(buffer);\nreturn sum; }}\n",
        numbered(rules).map(rule).collect::<String>()
    )
}
