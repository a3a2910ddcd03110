use scanner_runtime::Scanner;

#[derive(Scanner)]
#[scanner(skip = (r"/\*[^*]*\*/", unfinished = "this comment has no end"))]
enum Token {
    #[token("/")]
    Slash,
}

fn main() {
    compile_error!("so that the warning is recorded");
}
