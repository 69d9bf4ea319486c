/** A key that is the same for every spelling of a place or an equipment type: "St. Louis, MO" and "ST LOUIS MO". */
export function nameKey(name: string): string {
  return name
    .normalize("NFKC")
    .toLowerCase()
    .replace(/[\s,_]+|(?<=\p{L})\./gu, "");
}
