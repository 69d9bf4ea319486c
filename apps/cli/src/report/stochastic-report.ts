import { basename } from "node:path";
import { type Estimate, interval95 } from "@freightopt/foundation";
import { counted, fixed } from "../shell/format.js";
import {
  cautionsOf,
  describeSize,
  describeStatus,
  figuresOf,
  type SolvedProgram,
} from "../stochastic/describe-result.js";
import { decimalsOf, isZero } from "../stochastic/named-values.js";
import { type Point, type Series, xyChart } from "./parts/charts.js";
import type { Content } from "./parts/html.js";
import { notice, page, section, tiles, wideSection } from "./parts/page.js";
import { dataTable, plainTable } from "./parts/table.js";

const shortNumber = new Intl.NumberFormat("en-US", { notation: "compact", maximumSignificantDigits: 6 });

/** Early points can be so far off that they flatten the rest. This tells those that are near enough to draw. */
function nearTheEnd(lines: readonly Series[]): (point: Point) => boolean {
  const late = lines.flatMap(({ points }) => points.slice(Math.floor(points.length / 3)).map(({ y }) => y));
  const [low, high] = [Math.min(...late), Math.max(...late)];
  const reach = Math.max(3 * (high - low), 0.1 * Math.abs(high));
  return ({ y }) => y >= low - reach && y <= high + reach;
}

function convergence(solved: SolvedProgram): Content {
  const { convergence: history, simulatedCost, estimatedBound, sense } = solved;
  const noun = sense === "min" ? "cost" : "objective";
  const last = Math.max(1, history.at(-1)?.iteration ?? 1);
  const trace = (field: "bound" | "objective"): Point[] =>
    history.flatMap(({ iteration, [field]: y }) => (y === null ? [] : [{ x: iteration, y }]));
  const level = (estimate: Estimate | null): Point[] => {
    if (!estimate) return [];
    const [low, high] = interval95(estimate);
    return [...new Set([1, last])].map((x) => ({ x, y: estimate.mean, low, high }));
  };
  const priced = trace("objective");
  if (!simulatedCost && solved.objective !== null && priced.at(-1)?.x !== last)
    priced.push({ x: last, y: solved.objective });
  const all: Series[] = [
    { name: "Proved bound", tone: "ours", points: trace("bound") },
    { name: "Estimated bound", tone: "other", style: "dashed", points: level(estimatedBound) },
    { name: simulatedCost ? "In training" : `Best ${noun}`, tone: simulatedCost ? "usual" : "warn", points: priced },
    { name: `Simulated ${noun}`, tone: "warn", style: "dashed", points: level(simulatedCost) },
  ];
  const lines = all.filter(({ points }) => points.length > 0);
  if (lines.length === 0 || (last === 1 && !simulatedCost && !estimatedBound)) return undefined;
  const isNear = nearTheEnd(lines);
  const explanation = [
    last === 1 ? "The run took one step." : `The bound and the ${noun}, as the run went on.`,
    (simulatedCost || estimatedBound) && "A dashed line is a final estimate, and its band the 95% interval.",
    !lines.every(({ points }) => points.every(isNear)) && "Early points that are far off are left out.",
  ];
  return section(
    "Convergence",
    explanation.filter(Boolean).join(" "),
    xyChart(
      `Bound and ${noun} by iteration`,
      { label: "Iteration", format: (value) => (Number.isInteger(value) ? fixed(value) : "") },
      { label: sense === "min" ? "Cost" : "Objective", format: shortNumber.format },
      lines.map((line) => ({ ...line, points: line.points.filter(isNear) })),
    ),
  );
}

function decisions({ firstStage }: SolvedProgram): Content {
  if (!firstStage?.length) return undefined;
  const zeros = firstStage.filter(isZero);
  const decimals = firstStage.reduce((most, { value }) => Math.max(most, decimalsOf(value)), 0);
  return wideSection(
    "First-stage decisions",
    `What to do now, before chance has its say.${zeros.length > 0 ? ` Those at 0 come last (${fixed(zeros.length)}).` : ""}`,
    dataTable(
      "decisions",
      [
        { title: "Name", kind: "text" },
        { title: "Value", decimals },
      ],
      [...firstStage.filter((each) => !isZero(each)), ...zeros].map(({ name, value }) => [name, value]),
    ),
  );
}

export function stochasticReport(solved: SolvedProgram): string {
  const { sources, method, methodReason, iterations, stageSolves, seed, cuts } = solved;
  const names = sources.map((path) => basename(path));
  const cutCount = cuts?.nodes.reduce((sum, node) => sum + node.optimality.length + node.feasibility.length, 0);
  return page(
    `Stochastic program ${names[0]}`,
    `${describeSize(solved)}. Status: ${describeStatus(solved)}.`,
    cautionsOf(solved).map(notice),
    tiles(figuresOf(solved)),
    convergence(solved),
    section(
      "How it was solved",
      `Read from ${names.join(", ")}. The method is ${method}, since ${methodReason}.`,
      plainTable([
        ["Work", "Count"],
        ["Iterations", fixed(iterations)],
        ["Problems solved to learn", fixed(stageSolves)],
        ["Saved", cutCount === undefined ? "no cuts" : counted(cutCount, "cut")],
        ["Seed", String(seed)],
      ]),
    ),
    decisions(solved),
  );
}
