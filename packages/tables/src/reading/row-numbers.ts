/** The spreadsheet's number for each row that was read. It stores only the places where rows were skipped. */
export class RowNumbers {
  readonly #starts: number[] = [];
  readonly #shifts: number[] = [];
  #shift = 0;
  count = 0;

  add(rowNumber: number): void {
    if (rowNumber - this.count !== this.#shift) {
      this.#shift = rowNumber - this.count;
      this.#starts.push(this.count);
      this.#shifts.push(this.#shift);
    }
    this.count++;
  }

  at(rowIndex: number): number {
    let low = 0;
    let high = this.#starts.length - 1;
    while (low < high) {
      const middle = (low + high + 1) >> 1;
      if (this.#starts[middle]! <= rowIndex) low = middle;
      else high = middle - 1;
    }
    return rowIndex + (this.#shifts[low] ?? 2);
  }
}
