//! A three-dimensional solid model of concrete. It is a study tool, and its results enter no verdict. docs/solid.md
//! gives the method.

mod bar;
mod brick;
mod chen;
pub mod confined;
mod explicit;
mod fracture;
mod grid;
mod lanes;
mod material;
mod plasticity;
mod principal;
pub mod punch;
mod reliability;
mod specimen;
mod strengths;

#[cfg(test)]
mod tests;
