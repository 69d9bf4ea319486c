import { type LanePricing, type PricingProblem, vehicleValues } from "@freightopt/fleet-adp";
import { learningCurve, valueMaps } from "../../report/fleet-parts.js";
import { xyChart } from "../../report/parts/charts.js";
import type { Content } from "../../report/parts/html.js";
import { bullets, notice, page, section, tiles, wideSection } from "../../report/parts/page.js";
import { dataTable, textColumns } from "../../report/parts/table.js";
import { counted, fixed } from "../../shell/format.js";
import { describeProblem } from "../describe.js";
import { changeOf, describePeriods, largestFirst, pricingCautions, pricingFigures } from "./describe.js";

const MOST_DOTS = 1000;

function rateChart(rates: LanePricing["rates"]): Content {
  const points = rates.slice(0, MOST_DOTS).map(({ currentRate, rate }) => ({ x: currentRate, y: rate }));
  const current = points.map(({ x }) => x);
  const diagonal = [Math.min(...current), Math.max(...current)].map((x) => ({ x, y: x }));
  const format = (rate: number): string => fixed(rate, 2);
  return section(
    "New and current rates",
    `A dot for each ${rates.length > MOST_DOTS ? `of the ${fixed(MOST_DOTS)} largest changes` : "rate"}. Those above the dashed line go up.`,
    xyChart("New rate against current rate", { label: "Current rate", format }, { label: "New rate", format }, [
      { tone: "usual", style: "dashed", points: diagonal },
      { tone: "ours", style: "dots", points },
    ]),
  );
}

export function pricingReport(problem: PricingProblem, pricing: LanePricing): string {
  const rates = largestFirst(pricing.rates);
  return page(
    "Lane rates",
    `${counted(rates.length, "rate")} by the mile, for ${describeProblem(problem)}. Profits are those of the whole horizon.`,
    pricingCautions(pricing).map(notice),
    tiles(pricingFigures(pricing)),
    wideSection(
      "Rates",
      "The changes that touch the most loads come first. Loads are mean totals over the periods. A rate tends to fall where its loads take trucks to a better place, and to rise where trucks are short.",
      dataTable(
        "rates",
        [
          ...textColumns("From", "To", "Periods"),
          ...["Current rate", "New rate"].map((title) => ({ title, decimals: 2 })),
          { title: "Change", kind: "share", decimals: 1 },
          ...["Loads offered now", "At the new rate", "Hauled"].map((title) => ({ title, decimals: 1 })),
        ],
        rates.map((each) => [
          each.origin,
          each.destination,
          describePeriods(each.periods),
          each.currentRate,
          each.rate,
          changeOf(each),
          each.currentLoads,
          each.expectedLoads,
          each.hauledLoads,
        ]),
      ),
    ),
    rateChart(rates),
    learningCurve(pricing.learningCurve),
    valueMaps(vehicleValues(pricing.policy)),
    section(
      "What the figures assume",
      "The interval covers chance in the loads, and no error in the tables.",
      bullets([
        "Loads answer each rate as its elasticity says, and competitors do not answer at all. The further a rate moves, the less that can be trusted: limit it with --max-change.",
        "A load may be declined at no cost, and is then gone.",
        "A truck is worth nothing after the last period, so the last rates ignore where it ends up.",
        "The bound takes the loads as certain, so it is out of reach where trucks are short.",
      ]),
    ),
  );
}
