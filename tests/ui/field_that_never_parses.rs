use scanner_runtime::Scanner;

#[derive(Scanner)]
pub enum Token {
    #[regex("([0-9]+)px")]
    Pixels(u32),
    #[regex("0x[0-9a-f]+")]
    Hex(u64),
}

compile_error!("to have the warnings recorded");

fn main() {}
