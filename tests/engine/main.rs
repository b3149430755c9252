//! The engine through its public interface and its command line.

mod collapse;
mod command;
mod common;
mod cracked;
mod elastic;
mod floors;
mod input;
mod roberts;
mod robustness;
mod supports;
