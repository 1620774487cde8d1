//! The C and C++ test programs of this folder, linked with the documented flags.

use crate::shell::shell;
use crate::simulate::simulate;

const STRICT: &str = "-Wall -Wextra -Wpedantic -Werror";
const C: &str = r#"cc -std=c11 -D_POSIX_C_SOURCE=200809L -pthread "$ROOT/tests/kit/api.c""#;
const VALGRIND: &str = "valgrind -q --error-exitcode=9 --leak-check=full \
                        --errors-for-leak-kinds=definite,indirect --show-possibly-lost=no";

#[test]
fn c_with_the_static_library_under_valgrind() {
    shell(&format!("{C} {STRICT} $(norsim flags cc); {VALGRIND} ./a.out"))
        .passes()
        .prints(concat!("PASS on ", env!("CARGO_PKG_VERSION")))
        .prints("called back with [0.000000 ms] A49LF004 summary");
}

#[test]
fn c_with_the_shared_library_and_a_log() {
    shell(&format!("{C} {STRICT} $(norsim flags cc-shared); ldd a.out; RUST_LOG=info ./a.out"))
        .passes()
        .prints("libnorsim.so => /")
        .prints("u_x16 erase");
}

#[test]
fn cpp_under_valgrind() {
    let compile = r#"c++ -std=c++14 "$ROOT/tests/kit/api.cpp" $(norsim flags c++)"#;
    shell(&format!("{compile} {STRICT}; {VALGRIND} ./a.out")).passes().prints("u_second summary");
}

#[test]
fn a_harness_borrows_the_chip_of_an_instance() {
    simulate("verilator", "tests/kit/borrow_tb.sv", &[])
        .passes()
        .prints("g_socket[1].u_flash summary");
}
