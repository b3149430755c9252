// What the site needs beyond its bundle: a security policy, the manual, offline use and a one-file version.

import { createHash } from "node:crypto";
import { readdirSync, readFileSync } from "node:fs";
import { marked } from "marked";
import { type Plugin, transformWithOxc } from "vite";

const digest = (text: string | Uint8Array) => createHash("sha256").update(text).digest("base64");
const allowed = (text: string) => `'sha256-${digest(text)}'`;

/** The report inherits the page's policy, so its style and its Print button are allowed by hash. */
function policyTag(sources: { script: string; style: string; connect: string }): string {
  const rules = [
    "default-src 'none'",
    `script-src ${sources.script} 'wasm-unsafe-eval' 'unsafe-hashes' ${allowed("print()")}`,
    `style-src ${sources.style} ${allowed(readFileSync("src/report/report.css", "utf8"))}`,
    `connect-src ${sources.connect}`,
    "worker-src 'self' blob:",
    "img-src 'self' data:",
    "base-uri 'none'",
    "form-action 'none'",
  ];
  return `<meta http-equiv="Content-Security-Policy" content="${rules.join("; ")}" />`;
}

const withPolicy = (html: string, tag: string) => html.replace("<title>", () => `${tag}\n    <title>`);

export function policy(): Plugin {
  return {
    name: "policy",
    apply: "build",
    transformIndexHtml: (html) =>
      withPolicy(html, policyTag({ script: "'self'", style: "'self'", connect: "'self'" })),
  };
}

/** A heading's anchor, as GitHub makes it. */
const anchor = (title: string) =>
  title
    .toLowerCase()
    .replace(/&#?\w+;|[^\w -]/g, "")
    .replaceAll(" ", "-");

/** The files under docs/, with Markdown turned into pages, and the file formats' schemas. */
function manual(): Map<string, string | Uint8Array> {
  const files = new Map<string, string | Uint8Array>([
    ["docs/manual.css", readFileSync("www/build/manual.css")],
  ]);
  for (const name of ["slab", "connection", "section"]) {
    files.set(`${name}.schema.json`, readFileSync(`www/generated/${name}.schema.json`));
  }
  for (const name of readdirSync("docs", { recursive: true, encoding: "utf8" })) {
    const path = `docs/${name.replaceAll("\\", "/")}`;
    if (/\.(svg|dxf)$|(tutorial|pictures).*png$/.test(path)) files.set(path, readFileSync(path));
    if (!path.endsWith(".md")) continue;
    const text = readFileSync(path, "utf8");
    const body = marked
      .parse(text, { async: false })
      .replace(/href="([\w-]+)\.md/g, 'href="$1.html')
      .replace(/<h2>(.*?)<\/h2>/g, (_, title: string) => `<h2 id="${anchor(title)}">${title}</h2>`);
    files.set(
      path.replace(/md$/, "html"),
      `<!doctype html><html lang="en"><meta charset="utf-8"><meta name="viewport" content="width=device-width">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'self'; img-src 'self'">
<title>Soffit: ${text.match(/^# (.*)/)?.[1]}</title><link rel="stylesheet" href="manual.css">
<nav><a href="../">Soffit</a> <a href="guide.html">Guide</a> <a href="validation.html">Validation</a></nav><main>${body}</main></html>`,
    );
  }
  return files;
}

export function documents(): Plugin {
  const types: Record<string, string> = { html: "text/html", css: "text/css", svg: "image/svg+xml" };
  return {
    name: "documents",
    configureServer(server) {
      server.middlewares.use((request, response, next) => {
        const path = request.url?.slice(1) ?? "";
        const source = path.startsWith("docs/") && manual().get(path);
        if (!source) return next();
        response.setHeader("Content-Type", types[path.split(".").pop() ?? ""] ?? "text/plain").end(source);
      });
    },
    generateBundle() {
      for (const [fileName, source] of manual()) this.emitFile({ type: "asset", fileName, source });
    },
  };
}

/** Writes the service worker, with the list of files to keep and a version that changes with them. */
export function offline(): Plugin {
  return {
    name: "offline",
    enforce: "post",
    async generateBundle(_, bundle) {
      const contents = Object.values(bundle).map((file) =>
        digest(file.type === "chunk" ? file.code : file.source),
      );
      // The solid model's view, the importer, the PDF reader and the rest of the manual are kept only once they have been asked for.
      const files = Object.keys(bundle).filter((name) =>
        /^(index|assets\/(?!solid|importer|pdf|jbig2|openjpeg)|docs\/(guide|manual))/.test(name),
      );
      const { code } = await transformWithOxc(readFileSync("www/build/offline.ts", "utf8"), "offline.ts");
      const source = `const FILES = ${JSON.stringify(files)}, VERSION = "${digest(contents.join())}";\n${code.replace("export {};", "")}`;
      this.emitFile({ type: "asset", fileName: "offline.js", source });
    },
  };
}

/** Folds the script and the style into soffit.html. */
export function oneFile(): Plugin {
  return {
    name: "one-file",
    enforce: "post",
    // After Vite has filled in its own placeholders.
    generateBundle: {
      order: "post",
      handler(_, bundle) {
        const take = (ending: string) => {
          const file = Object.values(bundle).find((file) => file.fileName.endsWith(ending));
          if (!file) throw new Error(`the bundle has no ${ending} file`);
          delete bundle[file.fileName];
          return file.type === "chunk" ? file.code : String(file.source);
        };
        const script = take(".js").replaceAll("</script", "<\\/script");
        const style = take(".css");
        const html = withPolicy(
          take(".html"),
          policyTag({ script: allowed(script), style: allowed(style), connect: "data:" }),
        )
          .replace(/<link rel="stylesheet"[^>]*>/, () => `<style>${style}</style>`)
          .replace(/<script[^>]*><\/script>/, () => `<script type="module">${script}</script>`);
        this.emitFile({ type: "asset", fileName: "soffit.html", source: html });
      },
    },
  };
}
