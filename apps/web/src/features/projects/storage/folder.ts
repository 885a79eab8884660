import {
  FOLDER_API,
  isEmptyChange,
  parseProject,
  type FolderReply,
  type FolderRequest,
  type Project,
  type ProjectChange,
  type SkippedFile,
} from "@lateen/project";
import { readNote, writeNote } from "./local";
import type { Exchanged, Home } from "./syncer";

/** The folder that `lateen serve DIR` offers. */
export class FolderHome implements Home {
  location = "";
  skipped: readonly SkippedFile[] = [];
  token = "";
  private revision: string | undefined;

  async read(): Promise<Project> {
    const project = parseProject((await this.post({})).project);
    // A syncer with unsaved edits may ignore this copy, so the next exchange fetches it again.
    this.revision = undefined;
    return { ...project, views: { ...project.views, ...this.localViews() } };
  }

  /** Views stay in the browser, or each move of the cursor would show in version control. */
  async exchange(_base: Project, change: ProjectChange): Promise<Exchanged> {
    const { views, ...settings } = change.settings;
    if (views) writeNote(`views.${this.location}`, { ...this.localViews(), ...views });
    const rest = { files: change.files, settings };
    const { revision } = this;
    const { project } = await this.post({
      revision,
      change: isEmptyChange(rest) ? undefined : rest,
    });
    return { project: project === undefined ? undefined : parseProject(project) };
  }

  /** Writes the views to `lateen.json`, for everyone who opens the folder. */
  async saveViews(views: Project["views"]): Promise<void> {
    await this.post({ change: { files: [], settings: { views } } });
    writeNote(`views.${this.location}`, undefined);
    // The reply may have held outside edits, which the next exchange must fetch.
    this.revision = undefined;
  }

  private localViews(): object {
    return Object(readNote(`views.${this.location}`));
  }

  private async post(request: FolderRequest): Promise<FolderReply> {
    const response = await fetch(FOLDER_API, {
      method: "POST",
      headers: { authorization: `Bearer ${this.token}`, "content-type": "application/json" },
      body: JSON.stringify(request),
    }).catch(() => undefined);
    const reply: (FolderReply & { error?: string }) | undefined = await response
      ?.json()
      .catch(() => undefined);
    if (!reply) throw new Error("lateen serve is not running, or is not serving a folder.");
    if (reply.error !== undefined) throw new Error(reply.error);
    ({ revision: this.revision, location: this.location, skipped: this.skipped } = reply);
    return reply;
  }
}
