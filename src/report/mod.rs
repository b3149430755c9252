//! Results written out for other people and programs.

mod checks;
mod document;
pub mod drawings;
mod html;
mod inputs;
mod markup;
mod plots;
mod service;
mod strips;
mod studies;
pub mod tables;
pub mod wording;

pub use html::Report;
