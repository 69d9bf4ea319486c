const PUNCTUATION = /[\s!"#'(),\-./:;?[\\\]_`{}«·»\u00ad\u02bc\u200b-\u2027、。]+/g;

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
  const key = folded
    .replace(PUNCTUATION, " ")
    .replace(/(\d) (?=\d)/g, "$1~")
    .replaceAll(" ", "");
  return key || folded.trim();
}

/** The words of a header, with the spellings of "number" made one, so that "Load #" is "LoadNo.". */
export function headerWords(header: string): string[] {
  const folded = fold(header.replace(/([a-z])([A-Z])/g, "$1 $2"));
  // Unicode classes take milliseconds to compile, which most runs can spare.
  const words = folded.match(/[^ -~]/.test(folded) ? /[\p{L}\p{M}\p{N}]+|[#%$€£]/gu : /[a-z\d]+|[#%$]/g) ?? [];
  return words.map((word, at) => (word === "#" || (at > 0 && /^(no|nr|num|nbr)$/.test(word)) ? "number" : word));
}

export const headerKey = (header: string): string => headerWords(header).join("");
