fn main() {
    generate::for_webassembly();
}
