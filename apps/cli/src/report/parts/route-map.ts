// Routes on a plain map: north is up and distances are true, but there are no streets, since a report loads nothing.

import { type Coordinates, greatCircleMiles } from "@freightopt/foundation";
import { chart, colour, type Tone } from "./charts.js";
import type { Html } from "./html.js";
import { arrow, dot, line, text } from "./plot-kit.js";

export interface MapPlace extends Coordinates {
  /** Shown on hovering. */
  readonly title: string;
  readonly tone: Tone;
  /** In pixels. */
  readonly radius: number;
}

export interface MapRoute {
  readonly tone: Tone;
  /** A stop's label is written beside it. */
  readonly stops: readonly (Coordinates & { readonly label?: string })[];
}

const [WIDTH, HEIGHT, MARGIN] = [440, 380, 26];
const LEAST_SPAN_MILES = 0.5;
const MILES_PER_DEGREE = greatCircleMiles({ latitude: 0, longitude: 0 }, { latitude: 1, longitude: 0 });

/** From a place to its pixels, such that all of `frame` fits. */
function projectionOf(frame: readonly Coordinates[]) {
  const origin = frame[0]!;
  const narrowing = Math.cos((origin.latitude * Math.PI) / 180);
  const east = ({ longitude }: Coordinates): number => (longitude - origin.longitude) * narrowing * MILES_PER_DEGREE;
  const south = ({ latitude }: Coordinates): number => (origin.latitude - latitude) * MILES_PER_DEGREE;
  const extent = (miles: readonly number[]) => {
    const [low, high] = [Math.min(...miles), Math.max(...miles)];
    return { middle: (low + high) / 2, span: Math.max(LEAST_SPAN_MILES, high - low) };
  };
  const [across, down] = [extent(frame.map(east)), extent(frame.map(south))];
  const perMile = Math.min((WIDTH - 2 * MARGIN) / across.span, (HEIGHT - 3 * MARGIN) / down.span);
  const pixelsOf = (place: Coordinates) => ({
    x: WIDTH / 2 + perMile * (east(place) - across.middle),
    y: (HEIGHT - MARGIN) / 2 + perMile * (south(place) - down.middle),
  });
  return { perMile, pixelsOf };
}

/** The map shows all of `frame`, and whichever other places fall inside it. */
export function routeMap(
  description: string,
  frame: readonly Coordinates[],
  places: readonly MapPlace[],
  routes: readonly MapRoute[],
): Html {
  const { perMile, pixelsOf } = projectionOf(frame);
  const shown = places
    .map((place) => ({ ...place, ...pixelsOf(place), fill: colour(place.tone) }))
    .filter(({ x, y }) => x >= 0 && x <= WIDTH && y >= 0 && y <= HEIGHT - MARGIN);
  const paths = routes.map(({ tone, stops }) =>
    stops.map((stop) => ({ ...pixelsOf(stop), label: stop.label, stroke: colour(tone) })),
  );
  const legs = paths.flatMap((path) => path.slice(1).map((to, at) => ({ ...to, x1: path[at]!.x, y1: path[at]!.y })));
  const labels = new Map<string, { x: number; y: number; label: string }>();
  for (const { x, y, label } of paths.flat()) {
    const earlier = labels.get(`${x} ${y}`)?.label;
    if (label) labels.set(`${x} ${y}`, { x, y, label: earlier ? `${earlier}, ${label}` : label });
  }
  const barMiles = 2 ** Math.floor(Math.log2(WIDTH / 4 / perMile));
  const bar = [0, barMiles * perMile].map((length) => ({ x: 6 + length, y: HEIGHT - 8 }));
  const at = { x: "x", y: "y" };
  return chart(description, {
    ...{ height: HEIGHT, marginLeft: 0, marginRight: 0, marginTop: 0, marginBottom: 0 },
    x: { type: "identity", axis: null },
    y: { type: "identity", axis: null },
    r: { type: "identity" },
    color: { type: "identity" },
    marks: [
      dot(shown, { ...at, r: "radius", fill: "fill", fillOpacity: 0.55, title: "title" }),
      arrow(legs, { x1: "x1", y1: "y1", x2: "x", y2: "y", stroke: "stroke", strokeWidth: 1.6, bend: 12, inset: 4 }),
      text([...labels.values()], {
        ...at,
        text: "label",
        dy: -11,
        fontWeight: 600,
        fill: "var(--ink)",
        stroke: "var(--card)",
      }),
      line(bar, { ...at, marker: "tick" }),
      text(bar.slice(1), { ...at, text: () => `${barMiles} mi`, textAnchor: "start", dx: 6 }),
    ],
  });
}
