import { defineConfig } from "vite";
import { documents, offline, oneFile, policy } from "./www/build/plugins.ts";

// `--mode single` builds the version that runs from disk.
export default defineConfig(({ mode }) => {
  const isSingle = mode === "single";
  return {
    base: "./",
    publicDir: false,
    // The importer is compiled while the page is served, and its progress must not wipe the address.
    clearScreen: false,
    plugins: isSingle ? [oneFile()] : [policy(), documents(), offline()],
    server: { watch: { ignored: ["**/target/**"] } },
    build: {
      target: "es2022",
      modulePreload: false,
      emptyOutDir: !isSingle,
      assetsInlineLimit: isSingle ? Number.MAX_SAFE_INTEGER : 0,
      chunkSizeWarningLimit: 10_000,
      // What the first load needs stays in one file, however many later parts share it.
      rolldownOptions: {
        output: { codeSplitting: !isSingle && { groups: [{ name: "page", tags: ["$initial"] }] } },
      },
    },
  };
});
