import { foldText } from "@freightopt/foundation";

/** The words of a header, with the spellings of "number" made one, so that "Load #" is "LoadNo.". */
export function headerWords(header: string): string[] {
  const folded = foldText(header.replace(/([a-z])([A-Z])/g, "$1 $2"));
  // Unicode classes take milliseconds to compile, which most runs can spare.
  const words = folded.match(/[^ -~]/.test(folded) ? /[\p{L}\p{M}\p{N}]+|[#%$€£]/gu : /[a-z\d]+|[#%$]/g) ?? [];
  return words.map((word, at) => (word === "#" || (at > 0 && /^(no|nr|num|nbr)$/.test(word)) ? "number" : word));
}

export const headerKey = (header: string): string => headerWords(header).join("");
