import { createProject, encodeFragment, type Project } from "@lateen/project";

/** The `url` for `openPage` that opens these files as someone's shared project. */
export async function sharedProject(files: Record<string, string>, rest: Partial<Project> = {}) {
  return encodeFragment(createProject({ files, ...rest }));
}
