//! tmp
#![allow(dead_code)]
#[path = "../../tests/engine/common.rs"]
mod common;
#[path = "../../tests/engine/floors.rs"]
mod floors;
fn main() {
    std::fs::create_dir_all("/tmp/fl").unwrap();
    for s in 0..1000 {
        std::fs::write(format!("/tmp/fl/{s}.json"), floors::random_floor(s).to_string()).unwrap();
    }
}
