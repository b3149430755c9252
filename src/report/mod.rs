//! Results written out for other people and programs.

pub mod drawings;
mod html;
mod inputs;
mod markup;
mod plots;
mod service;
pub mod tables;

pub use html::Report;
