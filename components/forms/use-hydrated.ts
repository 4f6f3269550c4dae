import { useSyncExternalStore } from "react";

const neverChanges = (): (() => void) => () => undefined;

/** False on the server, while hydrating, and for good in a browser without JavaScript. */
export function useHydrated(): boolean {
  return useSyncExternalStore(
    neverChanges,
    () => true,
    () => false,
  );
}
