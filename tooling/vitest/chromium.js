import { execFileSync } from "node:child_process";

/** The browser that the system tests drive: FREIGHTOPT_CHROMIUM, or `chromium` on the PATH. */
export const chromiumPath = () =>
  process.env.FREIGHTOPT_CHROMIUM ?? execFileSync("which", ["chromium"], { encoding: "utf8" }).trim();
