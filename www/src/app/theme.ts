import { effect, signal } from "@preact/signals";
import { browserStore } from "../state/workspace/storage";

const KEY = "theme";
const system = matchMedia("(prefers-color-scheme: dark)");

function wantsDark(): boolean {
  const chosen = browserStore.read(KEY);
  return chosen ? chosen === "dark" : system.matches;
}

export const dark = signal(wantsDark());

/** Choosing the system's own theme goes back to following the system. */
export function toggleTheme(): void {
  dark.value = !dark.value;
  if (dark.value === system.matches) browserStore.remove(KEY);
  else browserStore.write(KEY, dark.value ? "dark" : "light");
}

export function applyTheme(): void {
  system.addEventListener("change", () => {
    dark.value = wantsDark();
  });
  effect(() => {
    document.documentElement.dataset.theme = dark.value ? "dark" : "light";
  });
}
