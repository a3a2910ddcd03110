fn main() {
    generate::for_scanner();
}
