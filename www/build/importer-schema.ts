// Asks the importer for the schema of the values that it gives the page.

import { readFileSync, writeFileSync } from "node:fs";
import { import_schema, initSync } from "../generated/importer.js";

initSync({ module: readFileSync("www/generated/importer_bg.wasm") });
writeFileSync("www/generated/importer.schema.json", import_schema());
