import { extensionOf } from "@lateen/text";
import { Shapes } from "lucide-react";
import type { ReactNode } from "react";
import { create } from "zustand";
import { openProject } from "../../stores/project";
import { Badge, Button, Dialog, toastError } from "../../ui";
import { allExamples, type Example } from "./catalogue";
import "./gallery.css";

const useGallery = create(() => ({ open: false }));

export function showGallery(): void {
  useGallery.setState({ open: true });
}

function closeGallery(): void {
  useGallery.setState({ open: false });
}

const LANGUAGES = new Map([
  ["ts", "TypeScript"],
  ["v", "Verilog"],
  ["sv", "SystemVerilog"],
]);

function Card({ example }: { example: Example }): ReactNode {
  const { title, description, paths } = example;
  const languages = new Set(paths.flatMap((path) => LANGUAGES.get(extensionOf(path)) ?? []));
  const open = async (): Promise<void> => {
    try {
      openProject(await example.load());
      closeGallery();
    } catch (error) {
      toastError(`Could not open ${title}`, error);
    }
  };
  return (
    <button type="button" className="example" onClick={open}>
      <strong>{title}</strong>
      <span>{description}</span>
      <div>
        {[...languages].map((language) => (
          <Badge key={language}>{language}</Badge>
        ))}
        <span className="muted">{paths.length === 1 ? "1 file" : `${paths.length} files`}</span>
      </div>
    </button>
  );
}

export function Gallery(): ReactNode {
  const open = useGallery((state) => state.open);
  if (!open) return null;
  return (
    <Dialog
      wide
      title="Examples"
      description="Each opens as a new project. The one you have now stays as it is."
      onClose={closeGallery}
    >
      <div className="gallery">
        {allExamples().map((example) => (
          <Card key={example.folder} example={example} />
        ))}
      </div>
    </Dialog>
  );
}

export function GalleryButton(): ReactNode {
  return (
    <Button variant="ghost" icon={Shapes} className="wide-only widest-only" onClick={showGallery}>
      Examples
    </Button>
  );
}
