fn main() {
    generate::for_program();
}
