/*
 * The Wright omega function: the root of ω + ln ω = x, which is Lambert's W(eˣ) without the overflow.
 * Between the table's ends it is a Taylor polynomial of degree 7 about the middle of a piece 1/8 wide, so it takes
 * no exp, log or division. The relative error is below 1e-12 for every argument.
 */
const TABLE_START = -32;
export const TABLE_END = 96;
const PIECES_PER_UNIT = 8;
const TERMS = 8;

function byNewton(x: number): number {
  let logOmega = x > 1 ? Math.log(x) : x;
  for (let step = 0; step < 8; step++) {
    const omega = Math.exp(logOmega);
    logOmega -= (omega + logOmega - x) / (omega + 1);
  }
  return Math.exp(logOmega);
}

/** `table[piece * TERMS + power]`. The coefficients follow from matching powers in (1 + ω) ω′ = ω. */
function taylorTable(): Float64Array {
  const pieces = (TABLE_END - TABLE_START) * PIECES_PER_UNIT + 1;
  const table = new Float64Array(pieces * TERMS);
  for (let piece = 0; piece < pieces; piece++) {
    const at = piece * TERMS;
    table[at] = byNewton(TABLE_START + (piece + 0.5) / PIECES_PER_UNIT);
    for (let power = 1; power < TERMS; power++) {
      let rest = table[at + power - 1]!;
      for (let lower = 1; lower < power; lower++) rest -= lower * table[at + lower]! * table[at + power - lower]!;
      table[at + power] = rest / (power * (1 + table[at]!));
    }
  }
  return table;
}

const table = taylorTable();

function outsideTable(x: number): number {
  if (x < 0) return Math.exp(x);
  const logX = Math.log(x);
  const guess = x - logX + logX / x;
  return guess + (x - guess - Math.log(guess)) * (guess / (1 + guess));
}

export function wrightOmega(x: number): number {
  if (!(x > TABLE_START && x < TABLE_END)) return outsideTable(x);
  const piece = ((x - TABLE_START) * PIECES_PER_UNIT) | 0;
  const offset = x - (TABLE_START + (piece + 0.5) / PIECES_PER_UNIT);
  const square = offset * offset;
  const terms = table;
  const at = piece * TERMS;
  // Estrin's order, not Horner's: each round waits for this result, so a short chain matters most.
  const low = terms[at]! + terms[at + 1]! * offset + (terms[at + 2]! + terms[at + 3]! * offset) * square;
  const high = terms[at + 4]! + terms[at + 5]! * offset + (terms[at + 6]! + terms[at + 7]! * offset) * square;
  return low + high * (square * square);
}
