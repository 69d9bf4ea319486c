import { runReadmeExample } from "@freightopt/vitest-config/readme";
import { expect, test } from "vitest";

test("the README example prints what the README shows", () => {
  const { printed, promised } = runReadmeExample(new URL("..", import.meta.url));
  expect(printed).toBe(promised);
});
