import type { Plugin } from "vite";
import { VitePWA } from "vite-plugin-pwa";
import { ON_DEMAND_CACHE } from "../src/features/offline/on-demand.ts";

/** The service worker: the page is stored after one visit, and Yosys once it has been used. */
export function offline(): Plugin[] {
  return VitePWA({
    registerType: "prompt",
    injectRegister: false,
    manifest: false,
    minify: false,
    workbox: {
      globPatterns: ["**/*.{html,js,css,svg,woff2,ttf}", "licences.txt"],
      globIgnores: ["**/resources-yosys*"],
      // The TypeScript service is the largest.
      maximumFileSizeToCacheInBytes: 16 << 20,
      // The page has no routes, and other sites may live below its path.
      navigateFallback: null,
      ignoreURLParametersMatching: [/./],
      clientsClaim: true,
      cleanupOutdatedCaches: true,
      inlineWorkboxRuntime: true,
      runtimeCaching: [
        {
          // Names there hold a hash of the contents, so a stored copy is never out of date.
          urlPattern: /\/assets\/[^/]+$/,
          handler: "CacheFirst",
          options: { cacheName: ON_DEMAND_CACHE, matchOptions: { ignoreVary: true } },
        },
      ],
    },
  });
}
