import { execFileSync } from "node:child_process";
import { join } from "node:path";
import type { PlanEffects, Rebalancing } from "@freightopt/fleet-adp";
import type { Estimate } from "@freightopt/foundation";
import { CLI_MAIN } from "../cli-path.js";
import { announce } from "../output.js";
import { inScratchFolder } from "../speed/speed-case.js";
import { gridFindings } from "./bike-grid-gains.js";
import { beyond, exactly, type Finding, type Paper, type ReproduceOptions } from "./finding.js";
import { tinyBikeFindings } from "./tiny-bike-systems.js";

/** Each history is cut at the Monday that leaves its last ten or eleven weekdays. */
const CITIES = [
  {
    name: "Philadelphia",
    trips: "indego-trips-2015-04-23-to-05-31.csv",
    stations: "indego-stations-2018-05.csv",
    cut: "2015-05-18",
  },
  {
    name: "Bay Area",
    trips: "bay-area-trips-2013-08-29-to-09-30.csv",
    stations: "bay-area-stations-2014-02.csv",
    cut: "2013-09-16",
  },
];

const inPoints = (share: Estimate): Estimate => ({
  ...share,
  mean: 100 * share.mean,
  standardError: 100 * share.standardError,
});

function pairedZ(name: string, { serviceRate: { change } }: PlanEffects): Finding {
  return { name, decimals: 1, ...beyond(exactly(change.mean / change.standardError), "above", 1.65) };
}

/** Through the command, from the operators' files as they are, with every default. */
async function cityFindings({ seed }: ReproduceOptions): Promise<Finding[]> {
  const root = process.env.FREIGHTOPT_DATA;
  if (!root) announce("Skipped the two cities: set FREIGHTOPT_DATA to the folder that holds bike-share/");
  const findings: Finding[] = [];
  for (const { name, trips, stations, cut } of root ? CITIES : []) {
    announce(name);
    const files = ["--trips", join(root!, "bike-share", trips), "--stations", join(root!, "bike-share", stations)];
    const { firstCome, hindsight, replay }: Rebalancing = await inScratchFolder(async (out) => {
      const flags = [...files, "--hold-out-from", cut, "--seed", String(seed), "--out", out, "--json"];
      return JSON.parse(
        execFileSync(process.execPath, [CLI_MAIN, "fleet", "rebalance", ...flags], { encoding: "utf8", stdio: "pipe" }),
      );
    });
    const published = (figure: string) => (name === "Philadelphia" ? `${figure} (102 stations, 15 trucks)` : undefined);
    const [picked, real] = [hindsight.serviceRate, replay!.serviceRate];
    const days = `${name}, ${replay!.days} held-out days`;
    findings.push(
      {
        name: `${name}, in hindsight: NA serves, %`,
        published: published("69.96"),
        decimals: 2,
        ours: inPoints(picked.withoutPlan),
      },
      {
        name: `${name}, in hindsight: our default gains, points`,
        published: published("2.3 to 4.5"),
        decimals: 2,
        ours: inPoints(picked.change),
      },
      pairedZ(`${name}, in hindsight: paired Z on 100 fresh days`, hindsight),
      {
        name: `${name}, first come: our default gains, points`,
        decimals: 2,
        ours: inPoints(firstCome.serviceRate.change),
      },
      { name: `${days}: NA serves, %`, decimals: 2, ours: inPoints(real.withoutPlan) },
      { name: `${days}: our default gains, points`, decimals: 2, ...beyond(inPoints(real.change), "above", 0) },
    );
  }
  return findings;
}

export const sharedMobilityRebalancing: Paper = {
  citation:
    'Warrington and Ruchti, "Two-stage stochastic approximation for dynamic rebalancing of shared mobility systems"',
  reproduce: async (options) => [
    ...(await tinyBikeFindings(options.seed)),
    ...(await gridFindings(options)),
    ...(await cityFindings(options)),
  ],
};
