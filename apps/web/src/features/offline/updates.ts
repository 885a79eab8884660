import { Workbox } from "workbox-window";
import { toast } from "../../ui";
import { syncNow } from "../projects/saving";

const CHECK_EVERY_MS = 60 * 60_000;

/** Stores the site for use offline, and offers each new version once it has been stored too. */
export async function installServiceWorker(): Promise<void> {
  const worker = new Workbox("sw.js");
  let accepted = false;
  const reload = (): void => void syncNow().then(() => location.reload());

  worker.addEventListener("waiting", () => {
    const run = (): void => {
      accepted = true;
      worker.messageSkipWaiting();
    };
    toast("A new version of Lateen is ready", { sticky: true, action: { label: "Reload", run } });
  });
  let controlled = navigator.serviceWorker.controller !== null;
  navigator.serviceWorker.addEventListener("controllerchange", () => {
    if (accepted) reload();
    else if (controlled) {
      // Another tab took the update, and the files that this one has yet to load are gone.
      toast("A new version of Lateen is ready", {
        sticky: true,
        action: { label: "Reload", run: reload },
      });
    }
    controlled = true;
  });

  const registration = await worker.register();
  // It fails while offline, and is simply tried again.
  setInterval(() => void registration?.update().catch(() => undefined), CHECK_EVERY_MS);
}
