import { chromiumPath } from "@freightopt/vitest-config/chromium";
import { chromium } from "playwright-core";
import { build, createServer, preview } from "vite";
import { expect, onTestFinished, test } from "vitest";
import { run } from "../src/workspace.js";
import { projectWith } from "./project.js";

// Routes of three loads that overlap are neither a sort nor a flow, so their assignment takes HiGHS.
const PLAN = `
import { planPrices } from "@freightopt/dual-frank-wolfe";

const loads = Array.from({ length: 9 }, (_, at) => ({
  id: "L" + at,
  curve: { kind: "logistic", medianPrice: 1000 + 40 * at, priceSpread: 100 },
  rounds: 3,
  alternateCost: 1800,
}));
const routes = loads.map((_, at) => [0, 1, 3].map((step) => "L" + ((at + step) % 9)));
const contracts = [{ id: "milk-run", kind: "routes", count: 2, routes }];
const plan = await planPrices({ loads, contracts }, { seed: 7, samples: 50, effort: 0.1 });

export const figures = {
  lowerBound: plan.lowerBound,
  ...plan.expectedCost,
  ...Object.fromEntries(loads.map(({ id }, at) => [id, plan.offers(at)[0].price])),
};
`;

const APP = {
  "plan.js": PLAN,
  "page.js": `import { figures } from "./plan.js"; document.body.textContent = JSON.stringify(figures);`,
  "print.js": `import { figures } from "./plan.js"; console.log(JSON.stringify(figures));`,
  "index.html": `<!doctype html><link rel="icon" href="data:,"><script type="module" src="page.js"></script>`,
};

const LOOPBACK = { host: "127.0.0.1", port: 0 };

/** What the page shows once it has planned. It must have fetched HiGHS, and raised nothing. */
async function figuresAt(browser, server) {
  onTestFinished(() => server.close());
  const page = await browser.newPage();
  const fetched = [];
  page.on("response", (response) => fetched.push(response.headers()["content-type"]));
  const failure = new Promise((_, reject) => page.on("pageerror", reject));
  const shown = page
    .goto(server.resolvedUrls.local[0])
    .then(() => page.getByText("lowerBound").innerText({ timeout: 120_000 }));
  const figures = JSON.parse(await Promise.race([shown, failure]));
  expect(fetched).toContain("application/wasm");
  return figures;
}

test("dual-frank-wolfe, built or served by Vite with no configuration, plans in Chromium as in Node", async () => {
  const root = projectWith("@freightopt/dual-frank-wolfe", APP);
  const inNode = JSON.parse(run(root, process.execPath, "print.js"));
  expect(inNode.mean).toBeGreaterThan(inNode.lowerBound);
  // Engines may differ in the last digit of exp and log. A load that is not posted has a null price.
  const same = Object.fromEntries(
    Object.entries(inNode).map(([name, value]) => [name, value && expect.closeTo(value, 6)]),
  );

  const browser = await chromium.launch({ executablePath: chromiumPath() });
  onTestFinished(() => browser.close());
  const config = { root, configFile: false, logLevel: "error", preview: LOOPBACK, server: LOOPBACK };
  await build(config);
  expect(await figuresAt(browser, await preview(config))).toEqual(same);
  expect(await figuresAt(browser, await (await createServer(config)).listen())).toEqual(same);
});
