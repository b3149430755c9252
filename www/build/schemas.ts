// Asks the engine for the schemas of its files, and for that of the values that it gives the page.

import { readFileSync, writeFileSync } from "node:fs";
import { catalogue, initSync, page_schema } from "../generated/soffit.js";

initSync({ module: readFileSync("www/generated/soffit_bg.wasm") });
const write = (file: string, schema: unknown) =>
  writeFileSync(`www/generated/${file}`, JSON.stringify(schema, null, 2));

const known = catalogue();
for (const kind of ["slab", "connection", "section"]) write(`${kind}.schema.json`, known[kind]);
write("schema.json", page_schema());
