// The service worker. Each version of the site has a cache of its own, and a new one takes over only
// when the page asks, so an open page never mixes two versions.

declare const FILES: string[];
declare const VERSION: string;

/** The little of a service worker's scope that is used. Its full types clash with the page's. */
interface Scope {
  registration: { scope: string };
  clients: { claim(): Promise<void> };
  skipWaiting(): Promise<void>;
  addEventListener(
    type: "install" | "activate" | "fetch" | "message",
    listener: (event: {
      request: Request;
      waitUntil(work: Promise<unknown>): void;
      respondWith(response: Promise<Response>): void;
    }) => void,
  ): void;
}

const scope = self as unknown as Scope;
const root = scope.registration.scope;
const cacheName = `${root} ${VERSION}`;

async function respond(request: Request): Promise<Response> {
  const cache = await caches.open(cacheName);
  const address = request.url.split(/[?#]/)[0] ?? "";
  const kept = await cache.match(address === root ? "index.html" : address, { ignoreVary: true });
  if (kept) return kept;
  const response = await fetch(request);
  if (response.ok && !response.redirected) await cache.put(address, response.clone());
  return response;
}

scope.addEventListener("install", (event) => {
  const keep = async (file: string) => {
    const response = await fetch(file, { cache: "no-cache" });
    if (!response.ok) throw new Error(`${file} could not be fetched`);
    // A response that was redirected may not answer a navigation, so only its content is kept.
    const headers = { "Content-Type": response.headers.get("Content-Type") ?? "" };
    await (await caches.open(cacheName)).put(file, new Response(await response.blob(), { headers }));
  };
  event.waitUntil(Promise.all(FILES.map(keep)));
});

scope.addEventListener("activate", (event) => {
  const tidy = async () => {
    const old = (await caches.keys()).filter((name) => name.startsWith(`${root} `) && name !== cacheName);
    await Promise.all(old.map((name) => caches.delete(name)));
    await scope.clients.claim();
  };
  event.waitUntil(tidy());
});

scope.addEventListener("message", () => void scope.skipWaiting());

scope.addEventListener("fetch", (event) => {
  if (event.request.method === "GET" && event.request.url.startsWith(root))
    event.respondWith(respond(event.request));
});

export {};
