import { ExternalLink, Share2 } from "lucide-react";
import type { ReactNode } from "react";
import { create } from "zustand";
import { useLayout } from "../../stores/layout";
import { Button } from "../../ui";
import { attempt } from "../projects/actions";
import { makeLinks } from "./link";
import { ShareDialog } from "./ShareDialog";

const useSharing = create(() => ({ open: false }));

export function showShare(): void {
  useSharing.setState({ open: true });
}

const openInFull = attempt("Could not make the link", async () => {
  open((await makeLinks()).link, "_blank", "noopener");
});

export function ShareButton(): ReactNode {
  return useLayout((state) => state.embedded) ? (
    <Button icon={ExternalLink} onClick={openInFull}>
      Open in Lateen
    </Button>
  ) : (
    <Button icon={Share2} aria-label="Share" onClick={showShare}>
      <span className="wide-only">Share</span>
    </Button>
  );
}

export function ShareOverlay(): ReactNode {
  const open = useSharing((state) => state.open);
  return open && <ShareDialog onClose={() => useSharing.setState({ open: false })} />;
}
