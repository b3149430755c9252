import { tell } from "../state/notices.ts";

/** Keeps the site for use offline, and offers each new version once it has been fetched whole. */
export function keepOffline(): void {
  if (import.meta.env.MODE !== "production" || !navigator.serviceWorker) return;
  const offer = (worker: ServiceWorker | null) => {
    if (worker?.state !== "installed" || !navigator.serviceWorker.controller) return;
    const run = () => {
      navigator.serviceWorker.addEventListener("controllerchange", () => location.reload());
      worker.postMessage("take over");
    };
    tell({ text: "A new version of Soffit is ready. Your work is kept.", action: { label: "Update", run } });
  };
  const watch = (registration: ServiceWorkerRegistration) => {
    const follow = (worker: ServiceWorker | null) =>
      worker?.addEventListener("statechange", () => offer(worker));
    offer(registration.waiting);
    follow(registration.installing);
    registration.addEventListener("updatefound", () => follow(registration.installing));
  };
  // Without a service worker the page still works, though only online.
  navigator.serviceWorker
    .register("./offline.js")
    .then(watch)
    .catch(() => {});
}
