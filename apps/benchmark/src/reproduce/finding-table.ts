import { interval95 } from "@freightopt/foundation";
import { figure, markdownTable } from "../output.js";
import type { Finding } from "./finding.js";

function findingRow({ name, published, ours, decimals, target }: Finding): string[] {
  const interval = ours.standardError > 1e-9 ? ` ± ${figure(interval95(ours)[1] - ours.mean, decimals + 1)}` : "";
  return [
    name,
    published ?? "",
    figure(ours.mean, decimals) + interval,
    target?.text ?? "",
    target ? (target.isMet ? "met" : "MISSED") : "",
  ];
}

export const findingTable = (findings: readonly Finding[]): string =>
  markdownTable(["Result", "Published", "Ours, with 95% interval", "Target", ""], findings.map(findingRow));
