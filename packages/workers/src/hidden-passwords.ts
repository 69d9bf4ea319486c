const originals = new Map<string, string>();
const ADDRESS = /\b(?:rediss?:|[a-z]+:\/\/).*/is;

function masked(url: string): string {
  const shown = url.replace(/^([a-z]+:\/*).*@/is, "$1***@").replace(/(password=).*/is, "$1***");
  originals.set(shown, url);
  return shown;
}

/** Command-line arguments with each URL's password masked, so that no message about a mistyped one can repeat it. */
export const hidePasswords = (args: readonly string[]): string[] => args.map((arg) => arg.replace(ADDRESS, masked));

/** The URL as it was typed. */
export const withPassword = (url: string): string => originals.get(url) ?? url;
