// For the TypeScript that runs in Node, which needs none of the site's plugins.

import { defineConfig } from "vite";

export default defineConfig({ logLevel: "warn", publicDir: false });
