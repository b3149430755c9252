//! Clauses of the design standards as pure functions, in N and mm.

pub mod aci318;
pub mod actions;
pub mod ageing;
pub mod annex;
pub mod ccip016;
pub mod classes;
pub mod ec2;
pub mod ec2_2023;
pub mod fire;
pub mod mc2010;
#[cfg(test)]
mod tests;
