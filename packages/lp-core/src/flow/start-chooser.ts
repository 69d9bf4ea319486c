/** Each time a warm start is passed over, its record improves by this factor, so that it gets another try in the end. */
const FORGIVENESS = 0.98;

/**
 * Learns whether a warm or a cold start is quicker, for each doubling of the number of changes.
 * It goes by counted work and never by the clock, so one run of calls always gives one run of results.
 */
export class StartChooser {
  readonly #warmWork = new Float64Array(33);
  #coldWork = 0;

  prefersWarm(changeCount: number): boolean {
    const band = Math.clz32(changeCount);
    if (changeCount === 0 || this.#coldWork === 0 || this.#warmWork[band]! <= this.#coldWork) return true;
    this.#warmWork[band]! *= FORGIVENESS;
    return false;
  }

  record(wasWarm: boolean, changeCount: number, work: number): void {
    const band = Math.clz32(changeCount);
    if (wasWarm) this.#warmWork[band] = blend(this.#warmWork[band]!, work);
    else this.#coldWork = blend(this.#coldWork, work);
  }

  forget(): void {
    this.#warmWork.fill(0);
    this.#coldWork = 0;
  }
}

function blend(record: number, work: number): number {
  return record === 0 ? work : (record + work) / 2;
}
