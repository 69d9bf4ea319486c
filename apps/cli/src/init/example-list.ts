import { join } from "node:path";
import { fileURLToPath } from "node:url";

interface Example {
  readonly about: string;
  /** What to run on its copy, after `freightopt`. */
  command(folder: string): string;
}

const on =
  (command: string, flags = "") =>
  (folder: string) =>
    `${command} ${folder} ${flags}`.trim();

/** The folders of `examples/`. All their data is synthetic. */
export const EXAMPLES: Readonly<Record<string, Example>> = {
  demo: { about: "a desk's day", command: on("plan") },
  broker: { about: "a raw export with a history of paid rates, and no curves", command: on("plan", "--premium 50%") },
  ration: { about: "loads as they arrive", command: on("ration") },
  tours: { about: "drivers who haul several loads", command: on("plan") },
  hours: { about: "two trips to check against a driver's hours", command: on("hours check", "--rules fmcsa") },
  commitments: { about: "a stochastic program of 2 stages", command: on("stochastic solve", "--save-cuts") },
  leases: { about: "one of 12 stages", command: on("stochastic solve", "--save-cuts") },
  "network-place": { about: "trucks to send before the loads are known", command: on("stochastic network place") },
  "network-route": { about: "flights to an airport that may be fogged in", command: on("stochastic network route") },
  fleet: { about: "a carrier's forecast", command: on("fleet compare") },
  "fleet-plan": { about: "its known loads", command: on("fleet solve") },
  "fleet-history": {
    about: "its past loads",
    command: (folder) =>
      `fleet forecast ${join(folder, "history.csv")} --trucks 8 --cost-per-mile 1.5 --hold-out-from 2025-03-31 --out ${folder}`,
  },
  "fleet-price": { about: "its lanes' rates", command: on("fleet price") },
  "fleet-windows": {
    about: "loads with pickup windows, for three kinds of trailer",
    command: on("fleet solve", "--method gradient"),
  },
  drivers: { about: "drivers with homes and hours", command: on("fleet drivers") },
  newsvendor: {
    about: "trailers provided and used at three yards",
    command: (folder) => `inventory newsvendor ${join(folder, "history.csv")} --unit-cost 150 --unit-revenue 400`,
  },
  acquire: { about: "trucks to book in the weeks before a peak", command: on("inventory acquire", "--price 1850") },
  spares: { about: "transformer banks of three owners", command: on("inventory spares") },
  distribute: { about: "a warehouse and four stores with busy and idle weeks", command: on("inventory distribute") },
  allocate: { about: "three farms with random harvests, and five markets", command: on("inventory allocate") },
  bikes: { about: "a bike share's stations and trips", command: on("fleet rebalance", "--hold-out-from 2025-06-16") },
};

export const exampleFolder = (name: string): string =>
  fileURLToPath(new URL(`../../examples/${name}`, import.meta.url));
