import { expect, test } from "vitest";
import { wrightOmega } from "./wright-omega.js";

test("inverts ω + ln ω to 1e-12, in the table and far outside it", () => {
  let worst = 0;
  for (let logOmega = -700; logOmega < 700; logOmega += logOmega > -40 && logOmega < 6 ? 1e-4 : 0.1) {
    const omega = Math.exp(logOmega);
    worst = Math.max(worst, Math.abs(wrightOmega(omega + logOmega) / omega - 1));
  }
  expect(worst).toBeLessThan(1e-12);
});
