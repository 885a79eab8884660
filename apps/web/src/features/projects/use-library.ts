import { useEffect, useState } from "react";
import { errorMessage } from "../../ui";
import type { ProjectRecord } from "./storage/database";
import { listProjects, watchLibrary } from "./storage/library";

/** The stored projects, kept up to date. Both fields are absent while they load. */
export function useLibrary(): { records?: ProjectRecord[]; error?: string } {
  const [state, setState] = useState({});
  useEffect(() => {
    const load = (): void =>
      void listProjects().then(
        (records) => setState({ records }),
        (error: unknown) => setState({ error: errorMessage(error) }),
      );
    load();
    return watchLibrary(load);
  }, []);
  return state;
}
