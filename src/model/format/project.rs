//! The title block of a report.

use super::records;
use schemars::JsonSchema;
use serde::Deserialize;

records! {
    /// Text for the report's title block. It takes no part in the analysis.
    #[derive(Default)]
    pub struct Project {
        /// The project's name.
        #[serde(default)]
        pub name: String,
        /// The job number.
        #[serde(default)]
        pub number: String,
        /// Who made the calculation.
        #[serde(default)]
        pub by: String,
        /// Who checked it.
        #[serde(default)]
        pub checked: String,
        #[serde(default)]
        pub date: String,
    }
}
