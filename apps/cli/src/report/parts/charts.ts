import type { Markish, PlotOptions } from "@observablehq/plot";
import { Html } from "./html.js";
import { areaY, barX, dot, line, parseHTML, plot, ruleX, ruleY, text } from "./plot-kit.js";

/** The colours of the page's style sheet. */
export type Tone = "ours" | "usual" | "good" | "warn" | "other";

export const colour = (tone: Tone): string => `var(--${tone})`;
const WIDTH = 440;
const { document } = parseHTML("<!doctype html><html><body></body></html>") as unknown as { document: Document };

/** An inline SVG that scales with its card. It is drawn narrow, so that its text can still be read on a phone. */
export function chart(description: string, options: PlotOptions): Html {
  const svg = plot({
    document,
    width: WIDTH,
    height: 230,
    marginLeft: 62,
    marginTop: 26,
    marginBottom: 40,
    ...options,
  });
  svg.setAttribute("font-size", "13");
  svg.setAttribute("role", "img");
  svg.setAttribute("aria-label", description);
  return new Html(svg.outerHTML);
}

/** The room that the longest of some texts needs beside a chart. */
export const labelMargin = (texts: readonly string[]): number =>
  7.2 * Math.max(...texts.map(({ length }) => length)) + 14;

/** A user's name, cut in the middle if it would crowd out the chart. */
export const clipLabel = (label: string): string =>
  label.length > 16 ? `${label.slice(0, 9)}…${label.slice(-6)}` : label;

export interface Bar {
  readonly label: string;
  readonly value: number;
  /** Written at its end. */
  readonly caption: string;
  readonly tone: Tone;
  readonly interval?: readonly [low: number, high: number];
}

/** Labelled bars from zero. */
export function barChart(description: string, bars: readonly Bar[]): Html {
  const end = ({ value, interval }: Bar): number => Math.max(0, value, interval?.[1] ?? 0);
  const start = ({ value, interval }: Bar): number => Math.min(0, value, interval?.[0] ?? 0);
  const ranged = bars.filter(({ interval }) => interval);
  return chart(description, {
    height: 36 * bars.length + 8,
    marginTop: 4,
    marginBottom: 4,
    marginLeft: labelMargin(bars.map(({ label }) => label)),
    marginRight: labelMargin(bars.map(({ caption }) => caption)),
    x: { axis: null, domain: [Math.min(...bars.map(start)), Math.max(1e-9, ...bars.map(end))] },
    y: { domain: bars.map(({ label }) => label), label: null, tickSize: 0, padding: 0.3 },
    color: { type: "identity" },
    marks: [
      barX(bars, { x: "value", y: "label", fill: ({ tone }: Bar) => colour(tone) }),
      ruleY(ranged, {
        y: "label",
        x1: (bar: Bar) => bar.interval![0],
        x2: (bar: Bar) => bar.interval![1],
        marker: "tick",
      }),
      text(bars, { x: end, y: "label", text: "caption", textAnchor: "start", dx: 6 }),
      ruleX([0], { strokeOpacity: 0.4 }),
    ],
  });
}

export interface Point {
  readonly x: number;
  readonly y: number;
  /** A band round the line. */
  readonly low?: number;
  readonly high?: number;
}

export interface Series {
  readonly points: readonly Point[];
  readonly tone: Tone;
  /** Written in the corner, in its colour. */
  readonly name?: string;
  /** Default: a line, with dots if it has few points. */
  readonly style?: "dots" | "dashed";
}

export interface Axis {
  readonly label: string;
  readonly log?: boolean;
  readonly zero?: boolean;
  /** They must lie within the range. */
  readonly ticks?: readonly number[];
  /** Default: that of the points. */
  readonly range?: readonly [low: number, high: number];
  readonly format?: (value: number) => string;
}

function marksOf({ points, tone, name, style }: Series, at: number): Markish[] {
  const stroke = colour(tone);
  const place = { x: "x", y: "y" };
  const isBanded = points.some(({ low }) => low !== undefined);
  const band =
    points.length > 1
      ? areaY(points, { x: "x", y1: "low", y2: "high", fill: stroke, fillOpacity: 0.16 })
      : ruleX(points, { x: "x", y1: "low", y2: "high", stroke, strokeWidth: 14, strokeOpacity: 0.16 });
  return [
    isBanded ? band : null,
    style === "dots"
      ? null
      : line(points, { ...place, stroke, strokeWidth: 2, strokeDasharray: style === "dashed" ? "4 4" : undefined }),
    style === "dots" || (points.length <= 12 && !style)
      ? dot(points, {
          ...place,
          fill: stroke,
          r: points.length > 50 ? 2 : 3.5,
          fillOpacity: points.length > 50 ? 0.4 : 1,
        })
      : null,
    name ? text([name], { frameAnchor: "bottom-right", dy: -6 - 16 * at, fill: stroke, fontWeight: 600 }) : null,
  ];
}

/** Lines or dots on two numeric axes. Put the named series first: their names are listed in the corner. */
export function xyChart(description: string, x: Axis, y: Axis, series: readonly Series[]): Html {
  const scale = ({ label, log, zero, ticks, range, format }: Axis) =>
    ({
      label,
      zero,
      tickFormat: format,
      ticks: ticks ?? 5,
      domain: range,
      nice: !ticks && !log,
      labelArrow: "none",
      type: log ? "log" : "linear",
    }) as const;
  return chart(description, {
    marginRight: 24,
    x: { ...scale(x), labelAnchor: "center", inset: 10 },
    y: { ...scale(y), grid: true, inset: 4 },
    marks: series.flatMap(marksOf),
  });
}

const MOST_POINTS = 200;

/** No more items than a chart can show, evenly spaced, with the first and the last. */
export const thinned = <Item>(items: readonly Item[], most = MOST_POINTS): readonly Item[] =>
  items.length <= most
    ? items
    : Array.from({ length: most }, (_, at) => items[Math.round((at * (items.length - 1)) / (most - 1))]!);
