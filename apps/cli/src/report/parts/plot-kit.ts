// The build bundles this one file. Loaded as published, Plot and D3 are some 700 modules, and take most of a second.
export { areaY, arrow, barX, cell, dot, line, plot, ruleX, ruleY, text } from "@observablehq/plot";
export { parseHTML } from "linkedom/worker";
