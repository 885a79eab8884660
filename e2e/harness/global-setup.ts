import type { TestProject } from "vitest/node";
import { findTool } from "../../testing/tools";
import { startSite } from "./site";

declare module "vitest" {
  interface ProvidedContext {
    siteUrl: string;
  }
}

/** Builds and serves the site once for all browser tests. */
export default async function setup(project: TestProject) {
  if (!findTool("chromium")) return undefined;
  const site = await startSite();
  project.provide("siteUrl", site.url);
  return site.close;
}
