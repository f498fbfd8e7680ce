// The browser's storage, which may be full or forbidden, behind methods that never throw.

export interface Store {
  /** The keys that start with `prefix`, without that. */
  keys(prefix: string): string[];
  get(key: string): string | undefined;
  /** Returns whether the browser has stored the text. */
  set(key: string, text: string): boolean;
  remove(key: string): void;
}

export type BrowserStorage = Pick<Storage, "length" | "key" | "getItem" | "setItem" | "removeItem">;

function withoutPrefix(keys: Iterable<string>, prefix: string): string[] {
  return [...keys].filter((key) => key.startsWith(prefix)).map((key) => key.slice(prefix.length));
}

/** `storage` is a function, since in some browsers even a mention of `localStorage` throws. */
export function storeIn(storage: () => BrowserStorage): Store {
  function attempt<T>(act: (storage: BrowserStorage) => T): T | undefined {
    try {
      return act(storage());
    } catch {
      return undefined;
    }
  }
  const allKeys = (storage: BrowserStorage) =>
    Array.from({ length: storage.length }, (_, index) => storage.key(index) ?? "");
  return {
    keys: (prefix) => withoutPrefix(attempt(allKeys) ?? [], prefix),
    get: (key) => attempt((storage) => storage.getItem(key)) ?? undefined,
    set: (key, text) =>
      attempt((storage) => {
        storage.setItem(key, text);
        return true;
      }) ?? false,
    remove: (key) => attempt((storage) => storage.removeItem(key)),
  };
}

/**
 * A store that forgets nothing while the page is open, even if `store` is full. To make room there,
 * it gives up the texts whose keys start with `expendable`.
 */
export function backedByMemory(store: Store, expendable: string): Store {
  const memory = new Map<string, string>();
  return {
    keys: (prefix) => [
      ...new Set([...withoutPrefix(memory.keys(), prefix), ...store.keys(prefix)]),
    ],
    get: (key) => memory.get(key) ?? store.get(key),
    set(key, text) {
      memory.set(key, text);
      if (store.set(key, text)) return true;
      // If it fails again, a reload must not find the text that this one was to replace.
      store.remove(key);
      store.keys(expendable).forEach((rest) => store.remove(expendable + rest));
      return store.set(key, text);
    },
    remove(key) {
      memory.delete(key);
      store.remove(key);
    },
  };
}

/** The value in a stored text. There is none if the text is missing or damaged. */
export function parse(text: string | undefined): unknown {
  try {
    return JSON.parse(text ?? "null");
  } catch {
    return undefined;
  }
}
