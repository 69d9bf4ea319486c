import { unitTests } from "@freightopt/vitest-config";

// This suite is the longest and starts last, so it takes every core.
export default { ...unitTests, test: { ...unitTests.test, maxWorkers: "100%" } };
