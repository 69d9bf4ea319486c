const escapeHtml = (text: string): string => text.replace(/[&<>"']/g, (mark) => `&#${mark.charCodeAt(0)};`);

/** A command's summary as a page to pass on. */
export function summaryPage(title: string, lines: readonly string[]): string {
  const head = `<meta charset="utf-8"><meta name="viewport" content="width=device-width"><title>${title}</title>`;
  return `<!doctype html><html lang="en">${head}<h1>${title}</h1><pre>${escapeHtml(lines.join("\n"))}</pre></html>\n`;
}
