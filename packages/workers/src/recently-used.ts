/** Keeps the few values that were last asked for. One that failed to load is tried again. */
export class RecentlyUsed<Value> {
  readonly #most: number;
  readonly #values = new Map<string, Promise<Value>>();

  constructor(most: number) {
    this.#most = most;
  }

  async get(key: string, load: () => Promise<Value>): Promise<Value> {
    const known = this.#values.get(key);
    // Room is made first, so that a large value is not held beside all the others.
    this.#values.delete(known || this.#values.size < this.#most ? key : this.#values.keys().next().value!);
    const value = known ?? load();
    this.#values.set(key, value);
    try {
      return await value;
    } catch (error) {
      this.#values.delete(key);
      throw error;
    }
  }
}
