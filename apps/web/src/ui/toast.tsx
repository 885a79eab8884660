import { X } from "lucide-react";
import { Toast } from "radix-ui";
import type { ReactNode } from "react";
import { create } from "zustand";
import { isCancellation } from "../rpc";
import { Button } from "./Button";
import { ToneIcon, type Tone } from "./status";

interface ToastOptions {
  readonly tone?: Tone;
  readonly detail?: string | undefined;
  readonly action?: { readonly label: string; readonly run: () => void };
  /** Stays until it is dismissed. */
  readonly sticky?: boolean;
}

const MAX_TOASTS = 4;
const useToasts = create<{ toasts: (ToastOptions & { id: number; message: string })[] }>(() => ({
  toasts: [],
}));
let nextId = 0;

function dismiss(id: number): void {
  useToasts.setState(({ toasts }) => ({ toasts: toasts.filter((other) => other.id !== id) }));
}

/** Shows a short message, in place of an equal one. Returns a function that removes it. */
export function toast(message: string, options: ToastOptions = {}): () => void {
  const id = nextId++;
  useToasts.setState(({ toasts }) => {
    const others = toasts.filter((other) => other.message !== message);
    return { toasts: [...others, { ...options, id, message }].slice(-MAX_TOASTS) };
  });
  return () => dismiss(id);
}

export function errorMessage(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

/** Says what could not be done and why, unless the cause is a cancellation. */
export function toastError(message: string, error: unknown): void {
  if (!isCancellation(error)) toast(message, { tone: "danger", detail: errorMessage(error) });
}

export function Toasts(): ReactNode {
  const toasts = useToasts((state) => state.toasts);
  return (
    <Toast.Provider>
      {toasts.map(({ id, message, detail, tone = "neutral", action, sticky }) => (
        <Toast.Root
          key={id}
          className="ui-toast"
          duration={sticky ? Infinity : action || tone === "danger" ? 12_000 : 4000}
          onOpenChange={() => dismiss(id)}
        >
          <ToneIcon tone={tone} />
          <div>
            <Toast.Title>{message}</Toast.Title>
            {detail && <Toast.Description className="ui-toast-detail">{detail}</Toast.Description>}
          </div>
          {action && (
            <Toast.Action asChild altText={action.label}>
              <Button onClick={action.run}>{action.label}</Button>
            </Toast.Action>
          )}
          <Toast.Close asChild>
            <Button variant="ghost" icon={X} className="icon-only" aria-label="Dismiss" />
          </Toast.Close>
        </Toast.Root>
      ))}
      <Toast.Viewport className="ui-toasts" hotkey={["altKey", "KeyN"]} label="Notifications" />
    </Toast.Provider>
  );
}
