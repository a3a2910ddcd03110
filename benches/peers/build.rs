fn main() {
    generate::for_peers();
}
