import { systemTests } from "@freightopt/vitest-config";
import { mergeConfig } from "vitest/config";

export default mergeConfig(systemTests, { test: { globalSetup: "system/pack.js" } });
