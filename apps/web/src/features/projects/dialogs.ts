import { create } from "zustand";

export type ProjectDialog =
  | { readonly kind: "projects" | "versions" | "settings" }
  | { readonly kind: "problem"; readonly title: string; readonly message: string };

export const useProjectDialog = create<{ dialog?: ProjectDialog | undefined }>(() => ({}));

export function showDialog(dialog: ProjectDialog): void {
  useProjectDialog.setState({ dialog });
}

export function closeDialog(): void {
  useProjectDialog.setState({ dialog: undefined });
}
