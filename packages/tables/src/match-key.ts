const fold = (text: string): string =>
  text
    .normalize("NFKD")
    .replace(/[\u0300-\u036f]/g, "")
    .toLowerCase();

/**
 * Equal for names that differ only in case, spacing, accents or punctuation: "St. Louis, MO" and "ST LOUIS MO".
 * Numbers stay apart, so "1-23" is not "12-3". Use it for places and equipment, not for ids.
 */
export function matchKey(text: string): string {
  const folded = fold(text);
  const key = folded.replace(/(?<=\d)[\s\p{P}]+(?=\d)/gu, "~").replace(/[\s\p{P}\p{Cf}`]+/gu, "");
  return key || folded.trim();
}

/** The words of a header, with the spellings of "number" made one, so that "Load #" is "LoadNo.". */
export function headerWords(header: string): string[] {
  const words = fold(header.replace(/(\p{Ll})(\p{Lu})/gu, "$1 $2")).match(/[\p{L}\p{M}\p{N}]+|[#%$€£]/gu) ?? [];
  return words.map((word, at) => (word === "#" || (at > 0 && /^(no|nr|num|nbr)$/.test(word)) ? "number" : word));
}

export const headerKey = (header: string): string => headerWords(header).join("");
