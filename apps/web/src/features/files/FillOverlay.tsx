import { Suspense, lazy, type ReactNode } from "react";
import { useFillDialog } from "./fill-memory";

const FillDialog = lazy(() => import("./FillDialog"));

export function FillOverlay(): ReactNode {
  const file = useFillDialog((state) => state.file);
  return <Suspense>{file !== undefined && <FillDialog suggested={file} />}</Suspense>;
}
