// All that the page keeps in the browser goes through here. An embed shares its origin's storage
// with the reader's own playground, so it neither reads nor writes that: it has a memory of its own.
import { signal } from "@preact/signals";

/** Whether the page is shown in the compact form that fits a frame. */
export const embedded = signal(false);

const PREFIX = "clockplay:";

/** No call throws. Where storage is turned off, it reads as empty. */
export interface Store {
  read(key: string): string | undefined;
  /** Returns whether there was room. */
  write(key: string, text: string): boolean;
  remove(key: string): void;
  keys(): string[];
}

function attempt<T>(action: () => T, otherwise: T): T {
  try {
    return action();
  } catch {
    return otherwise;
  }
}

/** `storage` is a function, since even naming a storage that is turned off throws. */
function storeIn(storage: () => Storage): Store {
  const memory = new Map<string, string>();
  return {
    read(key) {
      if (embedded.peek()) return memory.get(key);
      return attempt(() => storage().getItem(PREFIX + key) ?? undefined, undefined);
    },
    write(key, text) {
      return attempt(() => {
        if (embedded.peek()) memory.set(key, text);
        else storage().setItem(PREFIX + key, text);
        return true;
      }, false);
    },
    remove(key) {
      if (embedded.peek()) memory.delete(key);
      else attempt(() => storage().removeItem(PREFIX + key), undefined);
    },
    keys() {
      if (embedded.peek()) return [...memory.keys()];
      const ours = attempt(() => Object.keys(storage()), []).filter((key) =>
        key.startsWith(PREFIX),
      );
      return ours.map((key) => key.slice(PREFIX.length));
    },
  };
}

/** Lasts from one visit to the next, and is shared by all tabs. */
export const browserStore = storeIn(() => localStorage);

/** Lasts through a reload of this tab. */
export const tabStore = storeIn(() => sessionStorage);
