/** Values as JSON in the browser's storage. Where that is blocked or full, they last until the page is left. */
export class Stored {
  readonly #unsaved = new Map<string, unknown>();

  constructor(readonly area: 'localStorage' | 'sessionStorage') {}

  get hasUnsaved(): boolean {
    return [...this.#unsaved.values()].some((value) => value !== undefined);
  }

  get(key: string): unknown {
    if (this.#unsaved.has(key)) return this.#unsaved.get(key);
    try {
      return JSON.parse(window[this.area].getItem(key) ?? 'null') ?? undefined;
    } catch {
      return undefined;
    }
  }

  /** `undefined` removes it. */
  set(key: string, value: unknown): void {
    try {
      if (value === undefined) window[this.area].removeItem(key);
      else window[this.area].setItem(key, JSON.stringify(value));
      this.#unsaved.delete(key);
    } catch {
      this.#unsaved.set(key, value);
    }
  }

  keys(): string[] {
    try {
      return [...new Set([...Object.keys(window[this.area]), ...this.#unsaved.keys()])];
    } catch {
      return [...this.#unsaved.keys()];
    }
  }
}
