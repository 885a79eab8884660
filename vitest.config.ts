import { fileURLToPath } from "node:url";
import { defineConfig } from "vitest/config";

const api = fileURLToPath(new URL("api", import.meta.url));

export default defineConfig({
  resolve: {
    alias: [
      { find: /^lateen$/, replacement: `${api}/index.ts` },
      { find: /^lateen\/(\w+)$/, replacement: `${api}/$1.ts` },
    ],
  },
  test: {
    // Generous, since a timeout is there to end a hang and not to measure speed.
    testTimeout: 120_000,
    hookTimeout: 180_000,
    projects: [
      { extends: true, test: { name: "unit", include: ["{packages,apps}/*/test/**/*.test.ts"] } },
      {
        extends: true,
        test: {
          name: "e2e",
          include: ["e2e/**/*.test.ts"],
          globalSetup: "e2e/harness/global-setup.ts",
          expect: { poll: { timeout: 60_000 } },
        },
      },
    ],
  },
});
