import {
  FOLDER_API,
  isEmptyChange,
  parseStored,
  storeChange,
  type FolderReply,
  type FolderRequest,
  type Project,
  type ProjectChange,
  type SkippedFile,
} from "@lateen/project";
import { readNote, writeNote } from "./local";
import { NoAnswer, type Exchanged, type Home } from "./syncer";

/** The folder that `lateen serve DIR` offers. */
export class FolderHome implements Home {
  location = "";
  skipped: readonly SkippedFile[] = [];
  token = "";
  /** The one that the syncer's base comes from. */
  private revision: string | undefined;

  async read(inUse: (location: string) => boolean): Promise<Project> {
    const reply = await this.post({});
    const project = parseStored(reply.project);
    // A syncer that is still at work ignores this copy, and goes on from its own revision.
    if (!inUse(reply.location)) this.revision = reply.revision;
    return { ...project, views: { ...project.views, ...this.localViews() } };
  }

  /** Views stay in the browser, or each move of the cursor would show in version control. */
  async exchange(_base: Project, change: ProjectChange): Promise<Exchanged> {
    const { views, ...settings } = change.settings;
    if (views) writeNote(`views.${this.location}`, { ...this.localViews(), ...views });
    const rest = { ...change, settings };
    const { revision, project, moves } = await this.post({
      revision: this.revision,
      change: isEmptyChange(rest) ? undefined : storeChange(rest),
    });
    const stored = project === undefined ? undefined : parseStored(project);
    this.revision = revision;
    return { project: stored, moves };
  }

  /** Writes the views to `lateen.json`, for everyone who opens the folder. */
  async saveViews(views: Project["views"]): Promise<void> {
    await this.post({ change: { files: [], settings: { views } } });
    writeNote(`views.${this.location}`, undefined);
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
    if (!reply) throw new NoAnswer("lateen serve is not running, or is not serving a folder.");
    if (reply.error !== undefined) throw new Error(reply.error);
    ({ location: this.location, skipped: this.skipped } = reply);
    return reply;
  }
}
