import { createHash } from "node:crypto";
import { type Content, Html, html } from "./html.js";
import { STYLE } from "./style.js";
import { TABLE_SCRIPT } from "./table.js";

export interface Tile {
  readonly label: string;
  readonly figure: string;
  readonly note: string;
  readonly isGood?: boolean;
}

export function tiles(items: readonly (Tile | false | null)[]): Html {
  const tile = ({ label, figure, note, isGood }: Tile): Html =>
    html`<div class="tile${isGood && " good"}"><span>${label}</span><b>${figure}</b><span>${note}</span></div>`;
  return html`<div class="tiles">${items.map((item) => item && tile(item))}</div>`;
}

/** A card that takes half of a wide screen. */
export const section = (title: string, explanation: string, ...body: Content[]): Html =>
  html`<section><h2>${title}</h2><p>${explanation}</p>${body}</section>`;

export const wideSection = (title: string, explanation: string, ...body: Content[]): Html =>
  html`<section class="wide"><h2>${title}</h2><p>${explanation}</p>${body}</section>`;

export const notice = (text: string | false | undefined): Content => text && html`<p class="notice">${text}</p>`;

export const bullets = (items: readonly (string | false | undefined)[]): Html =>
  html`<ul>${items.map((item) => item && html`<li>${item}</li>`)}</ul>`;

/** One file that needs no network. Its policy lets it load nothing, and run no script but its own. */
export function page(title: string, lead: string, ...body: Content[]): string {
  const scriptHash = createHash("sha256").update(TABLE_SCRIPT).digest("base64");
  return html`<!doctype html>
<html lang="en"><head><meta charset="utf-8"><meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'; script-src 'sha256-${scriptHash}'">
<title>${title}</title><style>${new Html(STYLE)}</style></head>
<body><main><header><h1>${title}</h1><p>${lead}</p></header>
${body}
<footer>Made by freightopt. Any money is in the currency of your tables.</footer></main>
<script>${new Html(TABLE_SCRIPT)}</script></body></html>
`.markup;
}
